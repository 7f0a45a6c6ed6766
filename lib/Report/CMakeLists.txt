creol_library(Report Advice.cpp Gantt.cpp Html.cpp Json.cpp Outline.cpp Schedule.cpp
  Text.cpp Timeline.cpp Words.cpp
  USES Analysis)
creol_embed(Page)
