import socket
import time

import pytest

from tests.support.live import ORIGIN, ais, eventually, feed_server, fix, helm, packed, run_from
from tests.support.nmea import sentence
from wheelover.errors import InputError
from wheelover.formats.nmea import feed as feeds
from wheelover.formats.nmea.feed import open_feed


def test_tcp_drops_and_reconnects_without_joining_half_lines():
    with feed_server() as (listener, source), open_feed(source) as feed:
        with listener.accept()[0] as first:
            first.sendall(packed([fix(course_deg=10)]) + b"$HEHDT,1")
            assert eventually(feed.snapshot, lambda now: now.motion and now.link == "connected").stale is None
        dropped = eventually(feed.snapshot, lambda now: now.stale)
        assert (dropped.link, dropped.motion.course_deg) == ("reconnecting", pytest.approx(10))
        with listener.accept()[0] as second:
            second.sendall(b"23,T\r\n" + b"x" * 3_000_000 + packed(["", fix(course_deg=20)]))
            again = eventually(feed.snapshot, lambda now: now.motion.course_deg > 15 and not now.stale)
    assert (again.lines, again.motion.heading_deg) == (4, None)


def test_a_silent_connection_is_made_again(monkeypatch):
    monkeypatch.setattr(feeds, "SILENT_S", 0.1)
    with feed_server() as (listener, source), open_feed(source) as feed, listener.accept()[0], listener.accept()[0]:
        assert "silent" in feed.snapshot().stale


def test_udp_with_split_and_unended_sentences_and_ageing(monkeypatch):
    with socket.socket(type=socket.SOCK_DGRAM) as free:
        free.bind(("127.0.0.1", 0))
        address = free.getsockname()
        with pytest.raises(InputError, match="cannot listen"):
            open_feed(f"udp://127.0.0.1:{address[1]}")
    feed, clock = open_feed(f"udp://127.0.0.1:{address[1]}"), [100.0]
    monkeypatch.setattr(feed, "now_s", lambda: clock[0])
    with feed, socket.socket(type=socket.SOCK_DGRAM) as sender:

        def after(t_s, *texts):
            clock[0], lines = 100 + t_s, feed.snapshot().lines + sum("*" in text for text in texts)
            for text in texts:
                sender.sendto(text.encode(), address)
            return eventually(feed.snapshot, lambda now: now.lines == lines)

        target = ais(200000001, run_from(ORIGIN, 90, 3000), 0, 10)
        now = after(0, fix()[:30], fix()[30:], *helm(5, 30), sentence("IIRSA,10,A,14,A"), *target)
        assert (now.stale, now.motion.heading_deg, now.motion.rate_deg_s, now.motion.rudder_deg) == (None, 5, 0.5, 12)
        assert after(9).stale is None
        assert after(11).stale == "Own ship's last fix is 11 s old."
        assert "course and speed" in after(12, sentence("GPGLL,5900.0,N,00300.0,E,120012,A")).stale
        now = after(13, fix())
        assert (now.stale, now.motion.rudder_deg, len(now.situation.targets)) == (None, None, 1)
        assert after(200, fix()).situation.targets == []


def test_a_replay_keeps_the_files_pace_and_ends_stale(tmp_path):
    path = tmp_path / "log.nmea"
    # Twenty seconds, a day's gap that is cut to a minute, and twenty more.
    path.write_bytes(packed(fix(t_s, course_deg=t_s % 100) for t_s in [*range(21), *range(86_420, 86_441)]))
    began_s = time.monotonic()
    with open_feed(str(path), 200) as feed:
        end = eventually(feed.snapshot, lambda now: now.link == "ended")
    assert time.monotonic() - began_s >= 100 / 200
    assert (end.lines, end.stale, end.motion.course_deg) == (42, "The feed has ended.", pytest.approx(40))


@pytest.mark.parametrize(
    "source",
    ["", "127.0.0.1:1", "tcp://127.0.0.1", "tcp://:1", "udp://127.0.0.1:99999", "ftp://127.0.0.1:1", "tcp://["],
)
def test_a_bad_source_is_refused_with_the_forms(source):
    with pytest.raises(InputError, match="tcp://HOST:PORT"):
        open_feed(source)


def test_a_file_with_no_clock_or_a_bad_speed_is_refused(tmp_path):
    (path := tmp_path / "log.nmea").write_bytes(packed(helm()))
    with pytest.raises(InputError, match="gives no time"):
        open_feed(str(path))
    with pytest.raises(InputError, match="replay_speed"):
        open_feed(str(path), 0)
