# How the project declares its libraries, tools and generated sources.

add_compile_options(-Wall -Wextra -ffunction-sections -fdata-sections)
# GCC takes parts of LLVM's containers and formatv for uninitialised.
add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
add_link_options(LINKER:--gc-sections LINKER:--as-needed)
if(CREOL_WERROR)
  add_compile_options(-Werror)
endif()
if(CREOL_SANITIZE)
  add_compile_options(-fsanitize=${CREOL_SANITIZE} -fno-sanitize-recover=all
                      -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${CREOL_SANITIZE})
endif()

# Adds every folder under `parent` that has a CMakeLists.txt.
function(creol_add_subdirectories parent)
  file(GLOB lists CONFIGURE_DEPENDS ${parent}/*/CMakeLists.txt)
  foreach(list ${lists})
    get_filename_component(folder ${list} DIRECTORY)
    add_subdirectory(${folder})
  endforeach()
endfunction()

# creol_library(Name sources... USES folders... LINKS targets...)
function(creol_library name)
  cmake_parse_arguments(ARG "" "" "USES;LINKS" ${ARGN})
  list(TRANSFORM ARG_USES PREPEND Creol)
  add_library(Creol${name} STATIC ${ARG_UNPARSED_ARGUMENTS})
  set_target_properties(Creol${name} PROPERTIES EXPORT_NAME ${name})
  target_compile_features(Creol${name} PUBLIC cxx_std_17)
  target_include_directories(Creol${name}
    PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
    PRIVATE ${CMAKE_CURRENT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/lib)
  # Generated headers are not held to the project's warnings.
  target_include_directories(Creol${name} SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
  target_link_libraries(Creol${name} PUBLIC ${ARG_USES} PRIVATE ${ARG_LINKS})
  install(TARGETS Creol${name} EXPORT CreolTargets)
endfunction()

# creol_tool(name sources... USES folders...)
function(creol_tool name)
  cmake_parse_arguments(ARG "" "" "USES" ${ARGN})
  list(TRANSFORM ARG_USES PREPEND Creol)
  add_executable(${name} ${ARG_UNPARSED_ARGUMENTS})
  target_link_libraries(${name} PRIVATE ${ARG_USES})
  set_property(GLOBAL APPEND PROPERTY CREOL_TOOLS ${name})
  install(TARGETS ${name})
endfunction()

# creol_embed(name [folder pattern]) writes the matching files under `folder`, by
# default all under `name`, to <name>.inc in the build folder, as the cases of an
# llvm::StringSwitch from a path without its extension to the text.
function(creol_embed output)
  set(arguments ${ARGN} ${output} *)
  list(POP_FRONT arguments folder pattern)
  get_filename_component(folder ${folder} ABSOLUTE)
  file(GLOB_RECURSE files RELATIVE ${folder} CONFIGURE_DEPENDS ${folder}/${pattern})
  set(cases "")
  foreach(file ${files})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${folder}/${file})
    file(READ ${folder}/${file} text)
    string(REGEX REPLACE "\\.[a-z]+$" "" name ${file})
    string(APPEND cases ".Case(\"${name}\", R\"embedded(${text})embedded\")\n")
  endforeach()
  file(CONFIGURE OUTPUT ${CMAKE_CURRENT_BINARY_DIR}/${output}.inc CONTENT "@cases@" @ONLY)
endfunction()
