# A user's project. It finds an installed ilsq or, given ILSQ_URL, fetches it.
cmake_minimum_required(VERSION 3.20)
project(consumer C)

if(ILSQ_URL)
  include(FetchContent)
  FetchContent_Declare(ilsq GIT_REPOSITORY ${ILSQ_URL} GIT_TAG main)
  FetchContent_MakeAvailable(ilsq)
else()
  find_package(ilsq 0.1 REQUIRED)
endif()

add_executable(with_shared main.c)
target_link_libraries(with_shared PRIVATE ilsq::ilsq)
add_executable(with_static main.c)
target_link_libraries(with_static PRIVATE ilsq::static)
