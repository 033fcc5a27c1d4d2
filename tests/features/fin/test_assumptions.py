from fintui.features.fin.study.assumptions import assumptions
from tests.support.fins import BAR, PLATE


def test_assumptions_follow_the_case():
    def verdicts(case):
        return {name: verdict for name, verdict, _ in assumptions(case)}

    assert (verdicts(BAR)["One dimension"], verdicts(BAR)["Slender"]) == ("holds", "holds")
    assert (
        verdicts(BAR.replace(k=1))["One dimension"] == verdicts(BAR.replace(base_temp=400))["No radiation"] == "fails"
    )
    assert verdicts(PLATE)["No radiation"] == "modelled"
