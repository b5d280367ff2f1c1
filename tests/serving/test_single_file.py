import threading

from serving.single_file import SingleFile


def test_a_request_waits_until_the_one_ahead_has_ended():
    line, passed = SingleFile(patience=60), threading.Event()
    first = line.wait()
    threading.Thread(target=lambda: (line.wait(), passed.set()), daemon=True).start()
    assert not passed.wait(0.1)
    first.ended.set()
    assert passed.wait(30)


def test_a_long_request_holds_up_the_next_only_for_the_patience():
    line = SingleFile(patience=0.01)
    first, second = line.wait(), line.wait()
    assert not first.ended.is_set()
    assert second.began_at >= first.began_at + 0.009
