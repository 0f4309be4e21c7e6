/* Makes a C compiler say which Rust target matches it. CMakeLists.txt compiles this with the
 * project's own toolchain and flags, and reads the message. An unknown platform gives none. */
#include <limits.h> /* Names the C library. */

#if defined(__x86_64__) || defined(_M_X64)
#define PROCESSOR "x86_64"
#define IS_X86
#elif defined(__i386__) || defined(_M_IX86)
#define PROCESSOR "i686"
#define IS_X86
#elif defined(__AARCH64EL__) || defined(_M_ARM64)
#define PROCESSOR "aarch64"
#define IS_AARCH64
#elif defined(__ARMEL__) && __ARM_ARCH >= 7
#define PROCESSOR "armv7"
#define IS_ARMV7
#elif defined(__ARMEL__) && __ARM_ARCH == 6
#define PROCESSOR "arm"
#elif defined(__riscv) && __riscv_xlen == 64 && defined(__ANDROID__)
#define PROCESSOR "riscv64"
#elif defined(__riscv) && __riscv_xlen == 64
#define PROCESSOR "riscv64gc"
#endif

#if defined(__ARM_PCS_VFP) && defined(__ARMEL__) && !defined(__ANDROID__)
#define ABI "eabihf"
#elif defined(__ARMEL__)
#define ABI "eabi"
#else
#define ABI ""
#endif

/* Rust has some systems for only some processors. With any other, SYSTEM stays undefined. */
#if defined(__MINGW32__) && defined(__clang__) && (defined(IS_X86) || defined(IS_AARCH64))
#define SYSTEM "pc-windows-gnullvm"
#elif defined(__MINGW32__) && defined(IS_X86)
#define SYSTEM "pc-windows-gnu"
#elif defined(_MSC_VER) && (defined(IS_X86) || defined(IS_AARCH64))
#define SYSTEM "pc-windows-msvc"
#elif defined(__ENVIRONMENT_MAC_OS_X_VERSION_MIN_REQUIRED__) && (defined(IS_X86) || defined(IS_AARCH64))
#define SYSTEM "apple-darwin"
#elif defined(__ANDROID__)
#define SYSTEM "linux-android" ABI
#elif defined(__linux__) && defined(__UCLIBC__)
#ifdef IS_ARMV7
#define SYSTEM "unknown-linux-uclibc" ABI
#endif
#elif defined(__linux__) && defined(__GLIBC__)
#define SYSTEM "unknown-linux-gnu" ABI
#elif defined(__linux__) /* musl has no macro of its own. */
#define SYSTEM "unknown-linux-musl" ABI
#endif

#if defined(PROCESSOR) && defined(SYSTEM)
#pragma message("Rust target: " PROCESSOR "-" SYSTEM)
#endif

typedef int a_file_may_not_be_empty;
