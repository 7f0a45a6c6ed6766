# Packs the extension for VS Code as creol.vsix: a zip file with two descriptions in XML.
set(extension ${PROJECT_SOURCE_DIR}/utils/editors/vscode)
set(stage ${PROJECT_BINARY_DIR}/vscode)
set(vsix ${PROJECT_BINARY_DIR}/creol.vsix)

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${extension}/package.json)
file(READ ${extension}/package.json package)
foreach(key name version publisher displayName description)
  string(JSON package_${key} GET "${package}" ${key})
endforeach()
string(JSON package_engine GET "${package}" engines vscode)

file(CONFIGURE OUTPUT ${stage}/extension.vsixmanifest @ONLY CONTENT [[
<?xml version="1.0" encoding="utf-8"?>
<PackageManifest Version="2.0.0" xmlns="http://schemas.microsoft.com/developer/vsx-schema/2011">
  <Metadata>
    <Identity Id="@package_name@" Version="@package_version@" Publisher="@package_publisher@"
              Language="en-US"/>
    <DisplayName>@package_displayName@</DisplayName>
    <Description>@package_description@</Description>
    <Properties>
      <Property Id="Microsoft.VisualStudio.Code.Engine" Value="@package_engine@"/>
    </Properties>
  </Metadata>
  <Installation><InstallationTarget Id="Microsoft.VisualStudio.Code"/></Installation>
  <Dependencies/>
  <Assets>
    <Asset Type="Microsoft.VisualStudio.Code.Manifest" Path="extension/package.json"
           Addressable="true"/>
  </Assets>
</PackageManifest>
]])
file(CONFIGURE OUTPUT "${stage}/[Content_Types].xml" CONTENT [[
<?xml version="1.0" encoding="utf-8"?>
<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
  <Default Extension=".js" ContentType="application/javascript"/>
  <Default Extension=".json" ContentType="application/json"/>
  <Default Extension=".vsixmanifest" ContentType="text/xml"/>
</Types>
]])

file(GLOB sources CONFIGURE_DEPENDS ${extension}/*.js ${extension}/*.json)
list(TRANSFORM sources REPLACE "^.*/" extension/ OUTPUT_VARIABLE members)
add_custom_command(OUTPUT ${vsix} DEPENDS ${sources} ${CMAKE_CURRENT_LIST_FILE}
  COMMAND ${CMAKE_COMMAND} -E make_directory extension
  COMMAND ${CMAKE_COMMAND} -E copy ${sources} extension
  COMMAND ${CMAKE_COMMAND} -E tar cf ${vsix} --format=zip
          extension.vsixmanifest "[Content_Types].xml" ${members}
  WORKING_DIRECTORY ${stage} VERBATIM)
add_custom_target(vsix ALL DEPENDS ${vsix})
install(FILES ${vsix} DESTINATION ${CMAKE_INSTALL_DATADIR}/creol/editors)
