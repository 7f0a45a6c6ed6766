# Builds against an installed toolchain: cmake -DCMAKE_PREFIX_PATH=PREFIX ...
cmake_minimum_required(VERSION 3.20)
project(Verdicts C CXX)
find_package(Creol REQUIRED)
add_executable(verdicts verdicts.cpp)
target_link_libraries(verdicts Creol::Analysis)
