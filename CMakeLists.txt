# Builds ilsq with cargo, and offers it as the targets ilsq::ilsq (shared) and ilsq::static, whether
# it is installed and found with find_package or added with FetchContent. Without a shared library,
# ilsq::ilsq is the static one.
cmake_minimum_required(VERSION 3.20)

file(STRINGS Cargo.toml version REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version}")
project(ilsq VERSION ${version} LANGUAGES C)

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

find_program(ILSQ_CARGO cargo HINTS "$ENV{HOME}/.cargo/bin" "$ENV{USERPROFILE}/.cargo/bin" REQUIRED)
cmake_path(GET ILSQ_CARGO PARENT_PATH rust_programs)
find_program(ILSQ_RUSTC NAMES $ENV{RUSTC} rustc HINTS "${rust_programs}" REQUIRED)
set(ILSQ_RUST_TARGET "" CACHE STRING "The Rust target triple, if it should not follow the C compiler")
option(ILSQ_SHARED "Build the shared library too, where the target has such libraries" ON)

function(ilsq_ask_rustc answer)
  execute_process(COMMAND "${ILSQ_RUSTC}" ${ARGN} OUTPUT_VARIABLE text OUTPUT_STRIP_TRAILING_WHITESPACE
                  ERROR_QUIET)
  set(${answer} "${text}" PARENT_SCOPE)
endfunction()

# The Rust target that matches the C compiler, or "" if Rust's own default does.
function(ilsq_match_compiler result)
  list(LENGTH CMAKE_OSX_ARCHITECTURES architectures)
  if(architectures GREATER 1)
    message(FATAL_ERROR "Build ilsq for one Apple architecture at a time, and join the results with lipo.")
  endif()
  set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
  try_compile(ILSQ_PROBE_COMPILED "${CMAKE_CURRENT_BINARY_DIR}/probe"
              "${CMAKE_CURRENT_SOURCE_DIR}/src/rust_target.c" OUTPUT_VARIABLE said)
  set(target "")
  if(said MATCHES "Rust target: ([a-z0-9_]+-[a-z0-9-]+)")
    set(target ${CMAKE_MATCH_1})
  elseif(CMAKE_CROSSCOMPILING)
    message(FATAL_ERROR "No Rust target is known for this C compiler. Name one in ILSQ_RUST_TARGET.")
  endif()
  # A distribution's Rust may have its own vendor in the name, or an older model of the processor.
  ilsq_ask_rustc(host --print host-tuple)
  set(both "${host};${target}")
  list(TRANSFORM both REPLACE "-[a-z]+-linux-" "-linux-")
  list(TRANSFORM both REPLACE "^(arm|i.86)[a-z0-9]*-" "32-")
  list(REMOVE_DUPLICATES both)
  list(LENGTH both different)
  if(different EQUAL 1 AND NOT CMAKE_CROSSCOMPILING)
    set(target "")
  endif()
  set(${result} "${target}" PARENT_SCOPE)
endfunction()

set(target "${ILSQ_RUST_TARGET}")
if(NOT target)
  ilsq_match_compiler(target)
endif()

# These may hold the values of an enclosing project.
foreach(name environment cross link_options links finish shared_product)
  set(${name} "")
endforeach()

if(target)
  message(STATUS "ilsq: Rust target ${target}")
  set(cross --target ${target})
  ilsq_ask_rustc(standard_library --print target-libdir ${cross})
  if(NOT EXISTS "${standard_library}" AND NOT DEFINED ENV{CARGO_UNSTABLE_BUILD_STD})
    message(WARNING "Rust seems to lack this target. Run: rustup target add ${target}")
  endif()

  # Cargo links with the C toolchain, unless the environment names a linker.
  string(MAKE_C_IDENTIFIER "CARGO_TARGET_${target}_LINKER" linker)
  string(TOUPPER ${linker} linker)
  if(DEFINED ENV{${linker}})
    list(APPEND environment "${linker}=$ENV{${linker}}")
  elseif(MSVC)
    list(APPEND environment "${linker}=${CMAKE_LINKER}")
  else()
    list(APPEND environment "${linker}=${CMAKE_C_COMPILER}")
    separate_arguments(link_options NATIVE_COMMAND "${CMAKE_C_COMPILER_ARG1} ${CMAKE_C_FLAGS}")
    list(FILTER link_options INCLUDE REGEX "^(-m|--sysroot=|--target=)")
    if(CMAKE_SYSROOT)
      list(APPEND link_options "--sysroot=${CMAKE_SYSROOT}")
    endif()
    if(CMAKE_C_COMPILER_TARGET AND CMAKE_C_COMPILER_ID MATCHES Clang)
      list(APPEND link_options "--target=${CMAKE_C_COMPILER_TARGET}")
    endif()
    list(TRANSFORM link_options PREPEND "-Clink-arg=")
  endif()
endif()

# Rust names no file for a shared library where it cannot make one, as with musl.
ilsq_ask_rustc(rust_shared_name --print file-names --crate-type cdylib ${cross} "${CMAKE_CURRENT_SOURCE_DIR}/build.rs")
get_property(has_shared GLOBAL PROPERTY TARGET_SUPPORTS_SHARED_LIBS)
if(has_shared AND ILSQ_SHARED AND rust_shared_name)
  set(has_shared 1)
else()
  set(has_shared 0)
endif()

# Releases only add to the interface, so this does not follow the version.
set(soversion 1)

set(built "${CMAKE_CURRENT_BINARY_DIR}/cargo/${target}/release")
cmake_path(NORMAL_PATH built)
set(staged "${CMAKE_CURRENT_BINARY_DIR}/lib")
set(static_name libilsq.a)
set(soname_prefix "")
set(shared_dir "${CMAKE_INSTALL_LIBDIR}")
if(WIN32)
  set(link_name ilsq.dll)
  set(soname ${link_name})
  set(shared_name ${link_name})
  set(shared_dir "${CMAKE_INSTALL_BINDIR}")
  set(import_name libilsq.dll.a)
  if(MSVC)
    set(static_name ilsq.lib)
    set(import_name ilsq.dll.lib)
  endif()
  set(system_libraries ws2_32 userenv ntdll advapi32 bcrypt)
elseif(APPLE)
  set(link_name libilsq.dylib)
  set(soname libilsq.${soversion}.dylib)
  set(shared_name libilsq.${soversion}.${version}.dylib)
  set(soname_prefix @rpath/)
  set(system_libraries m)
else()
  set(link_name libilsq.so)
  set(soname ${link_name}.${soversion})
  set(shared_name ${soname}.${version})
  set(system_libraries m pthread dl)
  if(target MATCHES "-android")
    # Android's threads are in its C library, and Rust's standard library links its log.
    set(system_libraries m dl log)
  endif()
endif()

# With the rlib among them, cargo does not merge the standard library into ilsq's own object, where it
# would clash with that of any other Rust library in the program.
set(crate_types rlib,staticlib)
set(products "${staged}/${static_name}")
if(has_shared)
  string(APPEND crate_types ,cdylib)
  set(shared_product "${staged}/${shared_name}")
  set(finish COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${built}/${link_name}" "${shared_product}")
  if(WIN32)
    list(APPEND products "${staged}/${import_name}")
    list(APPEND finish COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${built}/${import_name}" "${staged}")
  else()
    list(APPEND environment ILSQ_SONAME=${soname})
    set(links "${staged}/${soname}" "${staged}/${link_name}")
    list(APPEND finish
         COMMAND "${CMAKE_COMMAND}" -E create_symlink ${shared_name} "${staged}/${soname}"
         COMMAND "${CMAKE_COMMAND}" -E create_symlink ${soname} "${staged}/${link_name}")
  endif()
endif()

# Always run: cargo knows best what is up to date.
file(MAKE_DIRECTORY "${staged}")
add_custom_target(ilsq_cargo ALL
  COMMAND "${CMAKE_COMMAND}" -E env ${environment}
          "${ILSQ_CARGO}" rustc --lib --crate-type ${crate_types} --release --locked ${cross}
          --target-dir "${CMAKE_CURRENT_BINARY_DIR}/cargo" -- ${link_options}
  COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${built}/${static_name}" "${staged}"
  ${finish}
  BYPRODUCTS ${products} ${shared_product}
  WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
  USES_TERMINAL VERBATIM)

# One definition of the targets serves the build tree and the installed package.
set(define_targets [[
if(NOT TARGET ilsq::ilsq)
  add_library(ilsq::static STATIC IMPORTED @scope@)
  set_target_properties(ilsq::static PROPERTIES
    IMPORTED_LOCATION "@library_home@/@static_name@"
    INTERFACE_INCLUDE_DIRECTORIES "@include_home@"
    INTERFACE_LINK_LIBRARIES "@system_libraries@")
  if(NOT @has_shared@)
    add_library(ilsq::ilsq INTERFACE IMPORTED @scope@)
    set_target_properties(ilsq::ilsq PROPERTIES INTERFACE_LINK_LIBRARIES ilsq::static)
  else()
    add_library(ilsq::ilsq SHARED IMPORTED @scope@)
    set_target_properties(ilsq::ilsq PROPERTIES
      IMPORTED_LOCATION "@shared_home@/@shared_name@"
      IMPORTED_SONAME "@soname_prefix@@soname@"
      INTERFACE_INCLUDE_DIRECTORIES "@include_home@")
    if(WIN32)
      set_target_properties(ilsq::ilsq PROPERTIES IMPORTED_IMPLIB "@library_home@/@import_name@")
    endif()
  endif()
endif()
]])

function(ilsq_targets result scope shared_home library_home include_home)
  string(CONFIGURE "${define_targets}" code @ONLY)
  set(${result} "${code}" PARENT_SCOPE)
endfunction()

ilsq_targets(code GLOBAL "${staged}" "${staged}" "${CMAKE_CURRENT_SOURCE_DIR}/include")
cmake_language(EVAL CODE "${code}")
add_dependencies(ilsq::ilsq ilsq_cargo)
add_dependencies(ilsq::static ilsq_cargo)

# The installed files find each other by relative paths, so the prefix may change or move.
function(ilsq_path_from_libdir result folder)
  cmake_path(ABSOLUTE_PATH folder BASE_DIRECTORY "${CMAKE_INSTALL_PREFIX}")
  cmake_path(RELATIVE_PATH folder BASE_DIRECTORY "${CMAKE_INSTALL_FULL_LIBDIR}")
  set(${result} "${folder}" PARENT_SCOPE)
endfunction()
ilsq_path_from_libdir(to_include "${CMAKE_INSTALL_INCLUDEDIR}")
ilsq_path_from_libdir(to_shared "${shared_dir}")

set(libdir "\${CMAKE_CURRENT_LIST_DIR}/../..")
ilsq_targets(code "" "${libdir}/${to_shared}" "${libdir}" "${libdir}/${to_include}")
file(WRITE "${CMAKE_CURRENT_BINARY_DIR}/package/ilsqConfig.cmake" "${code}")
write_basic_package_version_file(package/ilsqConfigVersion.cmake COMPATIBILITY AnyNewerVersion)

list(JOIN system_libraries " -l" private_libraries)
set(separator " ")
if(has_shared)
  set(separator "\nLibs.private: ")
endif()
file(WRITE "${CMAKE_CURRENT_BINARY_DIR}/ilsq.pc" "libdir=\${pcfiledir}/..
includedir=\${libdir}/${to_include}

Name: ilsq
Description: Exact integer least squares
Version: ${version}
Cflags: -I\${includedir}
Libs: -L\${libdir} -lilsq${separator}-l${private_libraries}
")

install(FILES include/ilsq.h TYPE INCLUDE)
install(PROGRAMS ${shared_product} DESTINATION "${shared_dir}")
install(FILES ${products} ${links} DESTINATION "${CMAKE_INSTALL_LIBDIR}")
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/ilsq.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
install(DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}/package/" DESTINATION "${CMAKE_INSTALL_LIBDIR}/cmake/ilsq")
