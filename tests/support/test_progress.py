import time

from sage_hadaloop._support import _progress


def test_progress_appears_late_and_leaves_nothing(capsys, monkeypatch):
    with _progress.progress("quick", shown=True):
        pass
    assert not capsys.readouterr().err
    monkeypatch.setattr(_progress, "_DELAY", 0)
    shown = ""
    with _progress.progress("slow", 2, shown=True):
        while "slow" not in shown:
            time.sleep(0.01)
            shown += capsys.readouterr().err
    assert not capsys.readouterr().err.split("\r")[-2].strip()
