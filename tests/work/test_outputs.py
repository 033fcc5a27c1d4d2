from fintui.work.outputs import scp_line


def test_the_scp_line(monkeypatch, home):
    monkeypatch.setenv("SSH_CONNECTION", "192.0.2.1 50000 192.0.2.7 2222")
    monkeypatch.setenv("LOGNAME", "me")
    files = [home / name for name in ("a b.md", "a-b-figure-1.png", "a-b-figure-2.png")]
    assert scp_line(files) == f"scp -P 2222 'me@192.0.2.7:{home}/a b.md' 'me@192.0.2.7:{home}/a-b-figure-*.png' ."
