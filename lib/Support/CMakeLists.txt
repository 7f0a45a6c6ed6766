creol_library(Support Budget.cpp Diagnostics.cpp Invariant.cpp Output.cpp
              PrintDiagnostic.cpp SourceText.cpp Tool.cpp)
target_include_directories(CreolSupport SYSTEM PUBLIC $<BUILD_INTERFACE:${LLVM_INCLUDE_DIRS}>)
target_link_libraries(CreolSupport PUBLIC LLVMSupport Threads::Threads)
target_compile_definitions(CreolSupport PRIVATE CREOL_VERSION="${PROJECT_VERSION}")
