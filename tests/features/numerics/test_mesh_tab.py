def test_the_mesh_tab_adopts_a_mesh_and_undo_takes_it_back(student):
    app = student("five-cells").press("escape", "4").sees("23 cells are enough", "second order")
    app.fill(mesh__tolerance="1").press("escape", "t").sees("Cells = 8")
    assert (app.document.case.cells, app.press("u").document.case.cells) == (8, 5)
    app.fill(mesh__meshes="5,ten").sees("!Meshes", "not a number", "out of date")
