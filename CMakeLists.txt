# Builds ilsq with cargo, and offers it as the targets ilsq::ilsq (shared) and ilsq::static, whether
# it is installed and found with find_package or added with FetchContent.
cmake_minimum_required(VERSION 3.20)

file(STRINGS Cargo.toml version REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version}")
project(ilsq VERSION ${version} LANGUAGES C)

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

find_program(ILSQ_CARGO cargo HINTS "$ENV{HOME}/.cargo/bin" REQUIRED)
set(ILSQ_RUST_TARGET "" CACHE STRING "The Rust target triple, when cross-compiling")

# Releases only add to the interface, so this does not follow the version.
set(soversion 1)

set(built "${CMAKE_CURRENT_BINARY_DIR}/cargo/${ILSQ_RUST_TARGET}/release")
cmake_path(NORMAL_PATH built)
set(staged "${CMAKE_CURRENT_BINARY_DIR}/lib")
set(static_name libilsq.a)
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
  set(system_libraries m)
else()
  set(link_name libilsq.so)
  set(soname ${link_name}.${soversion})
  set(shared_name ${soname}.${version})
  set(system_libraries m pthread dl)
endif()

set(products "${staged}/${static_name}" "${staged}/${shared_name}")
if(WIN32)
  list(APPEND products "${staged}/${import_name}")
  set(finish COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${built}/${import_name}" "${staged}")
else()
  set(environment ILSQ_SONAME=${soname})
  set(links "${staged}/${soname}" "${staged}/${link_name}")
  set(finish
      COMMAND "${CMAKE_COMMAND}" -E create_symlink ${shared_name} "${staged}/${soname}"
      COMMAND "${CMAKE_COMMAND}" -E create_symlink ${soname} "${staged}/${link_name}")
endif()
if(ILSQ_RUST_TARGET)
  set(cross --target ${ILSQ_RUST_TARGET})
endif()

# Always run: cargo knows best what is up to date.
file(MAKE_DIRECTORY "${staged}")
add_custom_target(ilsq_cargo ALL
  COMMAND "${CMAKE_COMMAND}" -E env ${environment}
          "${ILSQ_CARGO}" build --release --locked ${cross} --target-dir "${CMAKE_CURRENT_BINARY_DIR}/cargo"
  COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${built}/${static_name}" "${staged}"
  COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${built}/${link_name}" "${staged}/${shared_name}"
  ${finish}
  BYPRODUCTS ${products}
  WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
  USES_TERMINAL VERBATIM)

# One definition of the targets serves the build tree and the installed package.
set(define_targets [[
if(NOT TARGET ilsq::ilsq)
  add_library(ilsq::ilsq SHARED IMPORTED @scope@)
  set_target_properties(ilsq::ilsq PROPERTIES
    IMPORTED_LOCATION "@shared_home@/@shared_name@"
    IMPORTED_SONAME "@soname@"
    INTERFACE_INCLUDE_DIRECTORIES "@include_home@")
  if(WIN32)
    set_target_properties(ilsq::ilsq PROPERTIES IMPORTED_IMPLIB "@library_home@/@import_name@")
  endif()
  add_library(ilsq::static STATIC IMPORTED @scope@)
  set_target_properties(ilsq::static PROPERTIES
    IMPORTED_LOCATION "@library_home@/@static_name@"
    INTERFACE_INCLUDE_DIRECTORIES "@include_home@"
    INTERFACE_LINK_LIBRARIES "@system_libraries@")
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
file(WRITE "${CMAKE_CURRENT_BINARY_DIR}/ilsq.pc" "libdir=\${pcfiledir}/..
includedir=\${libdir}/${to_include}

Name: ilsq
Description: Exact integer least squares
Version: ${version}
Cflags: -I\${includedir}
Libs: -L\${libdir} -lilsq
Libs.private: -l${private_libraries}
")

install(FILES include/ilsq.h TYPE INCLUDE)
install(PROGRAMS "${staged}/${shared_name}" DESTINATION "${shared_dir}")
list(REMOVE_ITEM products "${staged}/${shared_name}")
install(FILES ${products} ${links} DESTINATION "${CMAKE_INSTALL_LIBDIR}")
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/ilsq.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
install(DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}/package/" DESTINATION "${CMAKE_INSTALL_LIBDIR}/cmake/ilsq")
