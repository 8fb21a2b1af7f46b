# Builds reas as a part of your project, with its own Makefile.
cmake_minimum_required(VERSION 3.16)
project(job CXX)
include(ExternalProject)

set(REAS_SOURCE "${CMAKE_CURRENT_SOURCE_DIR}/../.." CACHE PATH "A checkout of reas")
set(prefix "${CMAKE_BINARY_DIR}/reas")
set(library "${prefix}/lib/libreas${CMAKE_SHARED_LIBRARY_SUFFIX}")

ExternalProject_Add(reas_build
  SOURCE_DIR "${REAS_SOURCE}" # or GIT_REPOSITORY and GIT_TAG
  CONFIGURE_COMMAND ""
  BUILD_COMMAND make -C <SOURCE_DIR> BUILD=<BINARY_DIR> PREFIX=${prefix} install
  BUILD_BYPRODUCTS "${library}"
  INSTALL_COMMAND "")

# find_package() cannot find what has not been built yet.
add_library(reas::reas INTERFACE IMPORTED)
add_dependencies(reas::reas reas_build)
file(MAKE_DIRECTORY "${prefix}/include")
target_include_directories(reas::reas INTERFACE "${prefix}/include")
target_link_libraries(reas::reas INTERFACE "${library}")
target_compile_features(reas::reas INTERFACE cxx_std_17)

add_executable(job ../job.cpp)
target_link_libraries(job PRIVATE reas::reas)
