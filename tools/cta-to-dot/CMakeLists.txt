creol_tool(cta-to-dot cta-to-dot.cpp USES Target)
