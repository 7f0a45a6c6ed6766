creol_tool(cta-lower cta-lower.cpp USES Lower Target)
