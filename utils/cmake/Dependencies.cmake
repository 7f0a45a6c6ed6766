# Finds what the libraries need.
include(ChooseLLVM)
# LLVM links zlib, but its package does not insist on finding it.
if(LLVM_ENABLE_ZLIB)
  find_package(ZLIB REQUIRED)
endif()
find_package(BISON 3.6 REQUIRED)
find_package(FLEX 2.6 REQUIRED)
find_package(hwy REQUIRED CONFIG)
find_package(pugixml REQUIRED CONFIG)
find_package(Threads REQUIRED)
