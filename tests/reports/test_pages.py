"""The pages, in a real browser: step through them, and compare what is shown with the run."""

import json
import os
import re
import shutil

import pytest
from selenium import webdriver
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.chrome.service import Service

from harness import PROGRAMS, ROOT, interlock

FLAGS = ("--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
         "--disable-component-update --disable-sync --window-size=1366,900")


class Browser(webdriver.Chrome):
    def open(self, path):
        self.get(path.as_uri())

    def press(self, *keys):
        ActionChains(self).send_keys(*keys).perform()

    def texts(self, selector):
        return [" ".join(each.text.split()) for each in self.find_elements("css selector", selector)]

    def text(self, selector):
        return self.texts(selector)[0]

    def click(self, name):
        self.find_element("id", name).click()


@pytest.fixture(scope="module")
def chromium():
    options = webdriver.ChromeOptions()
    for flag in FLAGS.split() + ["--no-sandbox"] * (os.geteuid() == 0):
        options.add_argument(flag)
    with Browser(service=Service(shutil.which("chromedriver")), options=options) as driver:
        driver.set_page_load_timeout(120)
        yield driver


@pytest.fixture
def browser(chromium):
    yield chromium
    assert chromium.get_log("browser") == []  # which would also have any refused request


def data_of(path):
    return json.loads(re.search(r'<script id="data"[^>]*>(.*?)</script>', path.read_text())[1])


def test_a_deadlock_step_by_step(browser, tmp_path):
    page = tmp_path / "p.html"
    found = interlock("explore", "--full", "-o", page, "docs/dinner.c", cwd=ROOT)
    events = [event for row in re.findall(r"\[(.*)]$", re.sub(r"&forks\[\w+]|threads\[seat]", "", found.err), re.M)
              for event in row.replace(" before this line", "").split("; ")]
    browser.open(page)
    assert browser.texts("#objects tr") == [f"forks[{index}] free" for index in range(3)]
    assert not browser.text("#report")
    for event in events:
        browser.press(Keys.RIGHT)
        assert browser.text("#now code") == event

    held = re.findall(r"thread (\d) holds (\S+) .* waits for (\S+)", found.err)
    waiter = {wanted: thread for thread, _, wanted in held}
    assert browser.texts("#objects tr") == [f"{lock} held by T{thread} waiting: T{waiter[lock]}"
                                            for thread, lock, _ in held]
    assert len(browser.texts("#graph .is-cycle")) == 6 and browser.text("#report pre").startswith("deadlock: 3 threads")
    assert re.fullmatch(r"T2 ?T3 ?T4 19 pthread_mutex_lock.*", browser.text(".line.is-now"))
    assert browser.text("#command") == f"interlock run --replay {found.err.split()[-1]} docs/dinner.c"

    browser.click("back")
    assert not browser.texts("#graph .is-cycle")
    browser.press(Keys.HOME, "p")
    assert browser.text("#now code") == "preempted"
    browser.execute_script("slider.value = 1; slider.dispatchEvent(new Event('input'))")
    assert browser.text("#now").startswith("Step 1 of")
    browser.click("last")
    assert browser.text("#now").startswith(f"Step {len(events)} of {len(events)}")


def test_variables_and_output_and_the_same_page_from_a_token(browser, tmp_path):
    program = ("-DROUNDS=1", PROGRAMS / "explore/lost_update.c")
    found = interlock("explore", "--no-races", "-o", tmp_path / "found.html", *program)
    again = interlock("run", "--replay", found.err.split()[-1], "-o", tmp_path / "again.html", *program)
    assert (again.status, again.out) == (134, "1\n") and "Assertion" in again.err
    assert data_of(tmp_path / "found.html") == data_of(tmp_path / "again.html")
    assert data_of(tmp_path / "found.html")["format"] == 1

    browser.open(tmp_path / "again.html")
    assert browser.texts("#variables tr") == ["counter 0"]
    while browser.text("#now").find("write counter") < 0:
        browser.click("forward")
    assert re.fullmatch(r"counter 1 ◀ T\d was 0", browser.text("#variables .is-changed"))
    while not browser.text("#output"):
        browser.press(Keys.RIGHT)
    assert (browser.text("#now code"), browser.text("#output")) == ("printf", "1")


def test_semaphores_and_conditions(browser, tmp_path):
    for case, rows in [("waits_inside", ["mutex held by T2 waiting: T3", "items value 0 waiting: T2"]),
                       ("lost_signal", ["mutex free", "changed condition waiting: T3"])]:
        interlock("explore", "-o", tmp_path / f"{case}.html", PROGRAMS / "advice.c", f"of_{case}")
        browser.open(tmp_path / f"{case}.html")
        browser.press(Keys.END)
        assert browser.texts("#objects tr") == rows


def test_the_users_text_stays_text_in_either_theme(browser, tmp_path):
    page = tmp_path / "p.html"
    interlock("explore", "-o", page, PROGRAMS / "names.c", "values", "</title><b>&amp;")
    browser.open(page)
    browser.press(Keys.END)
    assert browser.title == browser.text("h1") == "names.c values </title><b>&amp;"
    assert browser.text("#output").startswith("</script><b>") and '"</script><b>' in browser.text("#variables")
    assert not browser.texts("#source b, #output b, #variables b, #steps b")
    light = browser.find_element("tag name", "body").value_of_css_property("background-color")
    browser.click("theme")
    assert browser.find_element("tag name", "body").value_of_css_property("background-color") != light


def test_a_timeline_shows_each_wait_of_the_log_with_its_line(browser, tmp_path):
    run = ("--seed", 1, "--cpus", 1, "-DORDERED", "docs/dinner.c")
    for name in ("t.html", "t.txt"):
        assert interlock("trace", "-o", tmp_path / name, *run, cwd=ROOT).status == 0
    logged = re.findall(r"\] thread 3 +blocks on (forks\[\d])", (tmp_path / "t.txt").read_text())
    lanes = {(lane["group"], lane["title"]): lane["spans"] for lane in data_of(tmp_path / "t.html")["lanes"]}
    assert logged and lanes["CPU 0", "prologues"] and lanes["CPU 0", "epilogues"]

    browser.open(tmp_path / "t.html")
    browser.press(Keys.DOWN, Keys.DOWN)
    shown = {}
    while (details := browser.text("#details")) not in shown:
        shown[details] = re.findall(r"thread 3: is blocked on (\S+) for .* dinner.c:1[89] pthread_mutex_lock", details)
        browser.press(*[Keys.RIGHT] * (1 if len(shown) < 60 else 0))
    waits = sum(shown.values(), [])
    assert waits and waits == logged[:len(waits)]

    whole = browser.text("#range")
    browser.press("+")
    assert browser.text("#range") != whole
    browser.click("all")
    assert browser.text("#range") == whole


@pytest.mark.soak
def test_the_work_of_drawing_does_not_grow_with_a_full_buffer(browser, tmp_path):
    result = interlock("trace", "-o", tmp_path / "t.html", "producer-consumer", "-q", "-s", 1, "-r", 50000, timeout=600)
    assert "overflowed" in result.err
    browser.open(tmp_path / "t.html")
    bars = browser.execute_script("let bars = 0; drawBar = () => bars++; draw(); return bars")
    lanes = data_of(tmp_path / "t.html")["lanes"]
    assert 1000 < bars < 1366 * len(lanes) < sum(len(lane["spans"]) for lane in lanes) / 3
    assert "overflowed" in browser.text("#note")


@pytest.mark.parametrize("arguments, words", [
    (("run", "-o", "p.html", "echo"), "needs --replay"), (("explore", "-o", "p.txt", "echo"), "must end in .html"),
    (("explore", "-o", "no/such/p.html", "echo"), "cannot be written")])
def test_a_page_that_cannot_be_made_is_refused_before_the_run(arguments, words, tmp_path):
    result = interlock(*arguments, cwd=tmp_path)
    assert result.status == 2 and words in result.err
