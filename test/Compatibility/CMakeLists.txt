# Code that was written against a release's headers must still compile.
add_library(ReleasedHeaders OBJECT Headers.cpp Headers27a0277.cpp)
target_link_libraries(ReleasedHeaders PRIVATE CreolReport CreolTarget)
creol_unittest(Compatibility BoundsTest.cpp USES Parse Sema Abstract Bounds)
foreach(target ReleasedHeaders CompatibilityTests)
  target_compile_options(${target} PRIVATE
    -Wno-missing-field-initializers -Wno-deprecated-declarations)
endforeach()
