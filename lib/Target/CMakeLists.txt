creol_library(Target
  Dot.cpp
  Export.cpp
  Layout.cpp
  Notes.cpp
  QueryFile.cpp
  XmlReader.cpp
  XmlText.cpp
  XmlWriter.cpp
  USES CTA
  LINKS pugixml::pugixml)
