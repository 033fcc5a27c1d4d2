"""The Mesh tab."""

from fintui.tui.tab import Tab, adopt_action, settings

TAB = Tab(
    "mesh", settings("mesh.meshes", "mesh.tolerance"), [adopt_action("take mesh", "Adopt the mesh that is enough")]
)
