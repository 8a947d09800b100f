cmake_minimum_required(VERSION 3.25)
project(split LANGUAGES CXX)

find_package(regrid REQUIRED)
add_executable(split split.cpp)
target_link_libraries(split PRIVATE regrid::regrid)
