creol_tool(uppaal-to-cta uppaal-to-cta.cpp USES Target)
