"""How tests hand labs out and grade them."""

import json

from harness import interlock


def start(lab, tmp_path, *options, name="my lab"):
    """Without options, nothing is sealed, which is quicker."""
    folder = tmp_path / name
    result = interlock("lab", "start", lab, folder, *(options or ("--seal", "none")), timeout=600)
    assert result.status == 0, result.err
    return folder


def grade(lab, folder, tmp_path, *options):
    """Gives the run, and each check's entry in the results for Gradescope."""
    result = interlock("lab", "grade", lab, folder, "--json", tmp_path / "results.json", *options,
                       timeout=600)
    assert result.status in (0, 1), result.err
    results = json.loads((tmp_path / "results.json").read_text())
    tests = {test["name"]: test for test in results["tests"]}
    assert results["score"] == sum(test["score"] for test in tests.values())
    assert (result.status == 0) == all(test["score"] == test["max_score"] for test in tests.values())
    return result, tests
