function test_build_plan()
%TEST_BUILD_PLAN The Rust target and the flags, for each platform and compiler.
mingw = '-lws2_32 -luserenv -lntdll -ladvapi32 -lbcrypt';
linux = {'-lpthread', '-ldl', '-lm'};
c99 = 'CFLAGS=$CFLAGS -std=gnu99';
cases = {
    'win64', 'MinGW64 Compiler (C)', false, 'x86_64-pc-windows-gnu', {['LINKLIBS="@/libilsq.a" ' mingw ' $LINKLIBS']}
    'win64', 'Microsoft Visual C++ 2022 (C)', false, 'x86_64-pc-windows-msvc', ...
        {'LINKLIBS="@/ilsq.lib" ws2_32.lib userenv.lib ntdll.lib advapi32.lib bcrypt.lib $LINKLIBS'}
    'maci64', 'Xcode with Clang', false, 'x86_64-apple-darwin', {c99, '@/libilsq.a'}
    'maca64', 'Xcode with Clang', false, 'aarch64-apple-darwin', {c99, '@/libilsq.a'}
    'glnxa64', 'gcc', false, 'x86_64-unknown-linux-gnu', [{c99, '@/libilsq.a'}, linux]
    'x86_64-w64-mingw32', '', true, 'x86_64-pc-windows-gnu', [{'@/libilsq.a'}, strsplit(mingw)]
    'i686-w64-mingw32', '', true, 'i686-pc-windows-gnu', [{'@/libilsq.a'}, strsplit(mingw)]
    'aarch64-apple-darwin23.4.0', '', true, 'aarch64-apple-darwin', {'@/libilsq.a'}
    'x86_64-apple-darwin21.6.0', '', true, 'x86_64-apple-darwin', {'@/libilsq.a'}
    'aarch64-unknown-linux-gnu', '', true, 'aarch64-unknown-linux-gnu', [{'@/libilsq.a'}, linux]
    'x86_64-alpine-linux-musl', '', true, '', [{'@/libilsq.a'}, linux]
    'riscv64-unknown-linux-gnu', '', true, '', [{'@/libilsq.a'}, linux]
};
for k = 1:size(cases, 1)
    plan = ilsq.internal.build_plan(cases{k, 1:3}, @(target) ['out' target]);
    check(strcmp(plan.target, cases{k, 4}), '%s: %s', cases{k, 1}, plan.target);
    check(isequal(plan.flags, strrep(cases{k, 5}, '@', ['out' plan.target])), '%s: %s', cases{k, 1}, strjoin(plan.flags));
end
end
