# How a library gets its parser and scanner from Bison and Flex.
include_guard()

# Generates the parser of `grammar` and the scanner of `scanner` in the build
# folder, each named after its source, and sets `sources` to the files made.
function(creol_grammar sources grammar scanner)
  get_filename_component(parser_name ${grammar} NAME_WE)
  get_filename_component(scanner_name ${scanner} NAME_WE)
  set(parser_stem ${CMAKE_CURRENT_BINARY_DIR}/${parser_name})
  bison_target(Parser ${grammar} ${parser_stem}.cpp DEFINES_FILE ${parser_stem}.h)
  flex_target(Scanner ${scanner} ${CMAKE_CURRENT_BINARY_DIR}/${scanner_name}.cpp)
  add_flex_bison_dependency(Scanner Parser)
  # Generated code is not held to the project's warnings.
  set_source_files_properties(${BISON_Parser_OUTPUT_SOURCE} ${FLEX_Scanner_OUTPUTS}
                              PROPERTIES COMPILE_OPTIONS -w)
  set(${sources} ${BISON_Parser_OUTPUTS} ${FLEX_Scanner_OUTPUTS} PARENT_SCOPE)
endfunction()
