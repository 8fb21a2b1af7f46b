cmake_minimum_required(VERSION 3.16)
project(job CXX)

find_package(reas 1.1 REQUIRED)

# An installed program then finds the library outside the system's folders too.
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)

add_executable(job job.cpp)
target_link_libraries(job PRIVATE reas::reas)
install(TARGETS job)

add_executable(job-static job.cpp)
target_link_libraries(job-static PRIVATE reas::static)
