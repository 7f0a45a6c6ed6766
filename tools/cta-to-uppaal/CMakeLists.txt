creol_tool(cta-to-uppaal cta-to-uppaal.cpp USES Target)
