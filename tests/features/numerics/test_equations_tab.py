def test_the_equations_tab(student):
    app = student("five-cells").press("escape", "3").sees("Energy balance", "2 m⁻¹").press("end").sees("154.78 W")
    app.press("v", "end").sees("5.89901").press("v").sees("No iteration").press("v").sees("Biot = 0.0025")
    student("radiating-plate").sees("reference", "radiation").press("escape", "3", "v", "v").sees("20.458", "Newton")
