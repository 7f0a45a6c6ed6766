# Finds an LLVM that is new enough. LLVM_DIR names the one to use; without it, the
# first such in CMake's order of search is taken.
set(oldest_llvm 14)
file(GLOB llvm_roots /usr/lib/llvm-*)

if(NOT LLVM_DIR)
  # LLVM's package accepts no version but its own. Asking for one that never existed
  # lists them all, and loads none.
  find_package(LLVM 0.1 QUIET CONFIG HINTS ${llvm_roots})
  foreach(config version IN ZIP_LISTS LLVM_CONSIDERED_CONFIGS LLVM_CONSIDERED_VERSIONS)
    if(NOT LLVM_DIR AND version VERSION_GREATER_EQUAL oldest_llvm)
      cmake_path(GET config PARENT_PATH folder)
      set_property(CACHE LLVM_DIR PROPERTY VALUE ${folder})
    endif()
  endforeach()
endif()

find_package(LLVM REQUIRED CONFIG HINTS ${llvm_roots})
if(LLVM_VERSION_MAJOR LESS oldest_llvm)
  set(refused ${LLVM_DIR})
  # Forgotten, so that the next run can find a newer one.
  unset(LLVM_DIR CACHE)
  message(FATAL_ERROR "LLVM ${oldest_llvm} or later is needed, not "
                      "${LLVM_PACKAGE_VERSION} in ${refused}")
endif()
