find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED CONFIG)
find_package(Python3 REQUIRED COMPONENTS Interpreter)
find_program(CREOL_LIT NAMES lit.py lit REQUIRED
             HINTS ${LLVM_TOOLS_BINARY_DIR}/../build/utils/lit)

# creol_unittest(Name sources... USES folders...) builds unittests/NameTests,
# which a lit test in the same folder runs as %unittests/NameTests.
function(creol_unittest name)
  cmake_parse_arguments(ARG "" "" "USES" ${ARGN})
  list(TRANSFORM ARG_USES PREPEND Creol)
  add_executable(${name}Tests ${ARG_UNPARSED_ARGUMENTS})
  set_target_properties(${name}Tests PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/unittests)
  target_include_directories(${name}Tests PRIVATE ${PROJECT_SOURCE_DIR}/lib)
  target_link_libraries(${name}Tests PRIVATE ${ARG_USES} GTest::gtest_main rapidcheck)
endfunction()

creol_add_subdirectories(${CMAKE_CURRENT_SOURCE_DIR})

configure_file(lit.site.cfg.py.in lit.site.cfg.py @ONLY)
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/lit
     CONTENT "#!/bin/sh\nexec '${Python3_EXECUTABLE}' '${CREOL_LIT}' \"$@\"\n" @ONLY)
file(CHMOD ${PROJECT_BINARY_DIR}/lit PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE)
