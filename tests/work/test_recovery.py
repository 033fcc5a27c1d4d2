import errno
import json
import os
import subprocess

import pytest

from fintui.model.parameter import Entry
from fintui.work.recovery import Recovery, throw_away
from tests.support.recovery import DEMO, left_behind


def lengths():
    return sorted(work.document.entries["length"].text for work in Recovery().waiting())


def refuse(descriptor, operation):
    raise OSError(errno.ENOLCK, "No locks available")


@pytest.fixture(params=["refused", "working"])
def locks(request, monkeypatch):
    if request.param == "refused":
        monkeypatch.setattr("fcntl.flock", refuse)


def finished_process():
    process = subprocess.Popen(["true"])
    process.wait()
    return process.pid


def crashed(length, **owner):
    """The files of a copy that was killed, on a home with no locks."""
    recovery = left_behind(length, release=False)
    lock = next(recovery.folder.glob("*.lock"))
    record = json.loads(lock.read_text()) | {"locked": False, "pid": finished_process()} | owner
    recovery.release()
    lock.write_text(json.dumps(record))


def test_saved_work_leaves_nothing_behind():
    recovery = left_behind(200, release=False)
    recovery.keep(DEMO, DEMO.document)
    assert list(recovery.folder.iterdir()) == []


def test_kept_work_stays_however_much_and_however_old():
    for length in range(10, 40):
        folder = left_behind(length).folder
    for path in folder.iterdir():
        os.utime(path, (1, 1))
    assert lengths() == lengths() == [str(length) for length in range(10, 40)]


def test_damaged_work_is_never_deleted():
    folder = left_behind(200).folder
    for number in range(6):
        (folder / f"{number}.json").write_text("{")
    assert lengths() == lengths() == ["200"] and len(list(folder.glob("*.damaged"))) == 6


def test_a_running_copy_keeps_its_file(locks):
    left_behind(200, release=False)
    other = Recovery()
    [work] = other.waiting()
    assert work.in_use and not other.adopt(work) and not throw_away(work)
    other.keep(DEMO, DEMO.document.edited("length", Entry("300", "mm")))
    assert lengths() == ["200", "300"]
    other.discard()
    assert lengths() == ["200"]


def test_only_one_of_two_copies_adopts_waiting_work(locks):
    left_behind(200)
    one, other = Recovery(), Recovery()
    [seen_by_one], [seen_by_other] = one.waiting(), other.waiting()
    assert one.adopt(seen_by_one) and not other.adopt(seen_by_other)
    other.discard()
    assert lengths() == ["200"]


def test_work_that_changed_after_it_was_listed_is_not_taken_over(locks):
    owner, other = left_behind(200, release=False), Recovery()
    os.utime(next(owner.folder.glob("*.json")), (1, 1))
    [listed] = other.waiting()
    owner.keep(DEMO, DEMO.document.edited("length", Entry("300", "mm")))
    owner.release()
    assert not other.adopt(listed) and lengths() == ["300"]


def test_a_crash_on_this_host_is_recovered(locks):
    crashed(200)
    recovery = Recovery()
    assert recovery.adopt(recovery.waiting()[0])


@pytest.mark.parametrize(
    "owner", [{"host": "another"}, {"host": "another", "locked": True}, {"table": "a twin of this host"}]
)
def test_a_process_number_or_a_free_lock_says_nothing_of_another_host(locks, owner):
    crashed(200, **owner)
    assert Recovery().waiting()[0].in_use


def test_work_left_in_good_order_opens_on_another_host(locks, monkeypatch):
    left_behind(200)
    monkeypatch.setattr("fintui.work.recovery.this_host", lambda: "another")
    recovery = Recovery()
    assert recovery.adopt(recovery.waiting()[0])


def test_work_left_by_the_first_release_is_recovered():
    next(left_behind(200).folder.glob("*.json")).with_suffix(".lock").touch()
    recovery = Recovery()
    assert recovery.adopt(recovery.waiting()[0])
