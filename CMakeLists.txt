cmake_minimum_required(VERSION 3.20)
project(Creol VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Schedulability analysis for real-time Creol")

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

option(CREOL_WERROR "Treat warnings as errors" OFF)
option(CREOL_TESTS "Build the tests" ON)
set(CREOL_SANITIZE "" CACHE STRING "Sanitizers, such as address,undefined or thread")

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/utils/cmake)
include(GNUInstallDirs)
include(Dependencies)
include(AddCreol)

creol_add_subdirectories(lib)
creol_add_subdirectories(tools)
include(Packaging)
if(CREOL_TESTS)
  add_subdirectory(test)
endif()
