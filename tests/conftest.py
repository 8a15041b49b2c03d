"""What all tests share, and the plain count that ends their run."""

import pytest


@pytest.fixture(autouse=True)
def a_sentence_is_a_line(monkeypatch):
    """test_layout.py has the narrow terminals."""
    monkeypatch.setenv("COLUMNS", "1000")


def pytest_unconfigure(config):
    reporter = config.pluginmanager.get_plugin("terminalreporter")
    if reporter and not hasattr(config, "workerinput"):
        count = {key: len(reporter.stats.get(key, [])) for key in ("passed", "failed", "error")}
        print(f"{count['passed']} passed, {count['failed'] + count['error']} failed")
