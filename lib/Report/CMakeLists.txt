creol_library(Report Gantt.cpp Html.cpp Json.cpp Schedule.cpp Table.cpp Text.cpp Timeline.cpp
  Words.cpp
  USES Analysis)
creol_embed(Page)
