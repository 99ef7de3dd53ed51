"""dbt's parse, kept between runs."""

from studymart.warehouse.project import PARSES_KEPT, cache_folder, digest, keep_parse, restore_parse


def test_a_kept_parse_comes_back_unless_it_is_damaged_or_gone(tmp_path):
    made, kept, restored = tmp_path / "made", tmp_path / "cache" / "key.parse", tmp_path / "restored"
    made.write_bytes(b"a parse")
    assert not restore_parse(kept, restored)
    keep_parse(made, kept)
    assert restore_parse(kept, restored) and restored.read_bytes() == b"a parse"
    kept.write_bytes(kept.read_bytes()[:-1])
    assert not restore_parse(kept, restored)


def test_the_cache_stays_small_and_need_not_be_writable(tmp_path):
    (made := tmp_path / "made").write_bytes(b"a parse")
    for number in range(PARSES_KEPT + 3):
        keep_parse(made, tmp_path / "cache" / f"{number}.parse")
    assert len(list((tmp_path / "cache").iterdir())) == PARSES_KEPT
    keep_parse(made, made / "not a folder" / "key.parse")


def test_any_change_of_a_file_gives_another_key(tmp_path):
    keys = {digest(tmp_path)}
    for name, text in (("a.sql", "1"), ("a.sql", "2"), ("b.sql", "")):
        (tmp_path / name).write_text(text)
        keys.add(digest(tmp_path))
    assert len(keys) == 4


def test_without_a_folder_of_caches_the_output_folder_serves(tmp_path, monkeypatch):
    monkeypatch.delenv("STUDYMART_CACHE", raising=False)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "caches"))
    assert cache_folder(tmp_path / "out" / ".building") == tmp_path / "out" / ".cache"
    (tmp_path / "caches").mkdir()
    assert cache_folder(tmp_path / "out" / ".building") == tmp_path / "caches" / "studymart"


def test_the_cache_holds_nothing_of_a_study(heart_failure):
    kept = list(cache_folder(heart_failure.folder / ".building").glob("*.*"))
    assert kept and not any(b"drug_listed_twice" in path.read_bytes() for path in kept)
