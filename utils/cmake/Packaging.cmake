# What `cmake --install` and `cpack` put in place, besides tools and libraries.
include(CMakePackageConfigHelpers)
include(VSCode)

set(config_dir ${CMAKE_INSTALL_LIBDIR}/cmake/Creol)
configure_package_config_file(${CMAKE_CURRENT_LIST_DIR}/CreolConfig.cmake.in CreolConfig.cmake
                              INSTALL_DESTINATION ${config_dir})
write_basic_package_version_file(CreolConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/CreolConfig.cmake
              ${PROJECT_BINARY_DIR}/CreolConfigVersion.cmake DESTINATION ${config_dir})
install(EXPORT CreolTargets NAMESPACE Creol:: DESTINATION ${config_dir})
install(DIRECTORY include/creol TYPE INCLUDE)
install(DIRECTORY examples utils/editors DESTINATION ${CMAKE_INSTALL_DATADIR}/creol)
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/creol)
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/creol)

get_property(tools GLOBAL PROPERTY CREOL_TOOLS)
set(pages "")
foreach(tool ${tools})
  set(page ${PROJECT_BINARY_DIR}/man/${tool}.1)
  add_custom_command(OUTPUT ${page} DEPENDS ${tool} ${CMAKE_CURRENT_LIST_DIR}/ManPage.cmake
    COMMAND ${CMAKE_COMMAND} -DTOOL=$<TARGET_FILE:${tool}> -DPAGE=${page} "-DTOOLS=${tools}"
            -DVERSION=${PROJECT_VERSION} -P ${CMAKE_CURRENT_LIST_DIR}/ManPage.cmake VERBATIM)
  list(APPEND pages ${page})
endforeach()
add_custom_target(man ALL DEPENDS ${pages})
# All that is installed, and no test.
add_custom_target(tools)
add_dependencies(tools ${tools} man vsix)
install(FILES ${pages} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME creol)
set(CPACK_PACKAGE_CONTACT "The Creol toolchain's maintainers")
set(CPACK_PACKAGE_DESCRIPTION "Compiles timed Creol classes to timed automata, exports them
to UPPAAL, and checks that every call meets its deadline.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS
    "graphviz, llvm-${LLVM_VERSION_MAJOR}-dev, libhwy-dev, libpugixml-dev, zlib1g-dev")
if(LLVM_ENABLE_ZSTD)
  string(APPEND CPACK_DEBIAN_PACKAGE_SUGGESTS ", libzstd-dev")
endif()
include(CPack)
