creol_tool(creol-check creol-check.cpp USES Report Target)
