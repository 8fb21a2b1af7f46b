cmake_minimum_required(VERSION 3.16)
project(job C)

find_package(reas 1.0 REQUIRED)
add_executable(job ../../../examples/job.c)
target_link_libraries(job PRIVATE reas::reas)
