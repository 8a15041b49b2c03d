"""A page that needs nothing but a browser: its style, its script and its data are all in it."""

import html
import json
from pathlib import Path

FORMAT_VERSION = 1
FOLDER = Path(__file__).parent
POLICY = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'"


def part(name: str) -> str:
    return (FOLDER / name).read_text(encoding="utf-8")


def render(kind: str, title: str, data: dict[str, object]) -> str:
    """Without a <, no text of the user's can end its element. The scripts show it only as text."""
    text = json.dumps({"format": FORMAT_VERSION, "kind": kind, "title": title, **data}, separators=(",", ":"))
    return "\n".join([
        "<!DOCTYPE html>", '<html lang="en">', '<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f'<meta http-equiv="Content-Security-Policy" content="{POLICY}">',
        f"<title>{html.escape(title.encode(errors='replace').decode())}</title>",
        f"<style>\n{part('common.css')}{part(kind + '.css')}</style>", part(f"{kind}.html"),
        '<script id="data" type="application/json">' + text.replace("<", "\\u003c") + "</script>",
        f"<script>\n{part('common.js')}{part(kind + '.js')}</script>", "</html>\n"])
