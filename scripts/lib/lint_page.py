"""Runs ESLint on the scripts of a page's template: lint_page.py INDEX.HTML

They are joined as the page joins them. Apart, a name that one defines for another would look
unused in the first and undefined in the second.
"""

import json
import os
import re
import subprocess
import sys
from pathlib import Path
from typing import Any

SETTINGS = Path(__file__).resolve().parents[2] / ".eslintrc.json"
# A Node.js that is not Debian's does not look here for the modules of Debian's eslint.
DEBIAN_MODULES = "/usr/share/nodejs"


def eslint(program: str) -> list[dict[str, Any]]:
    modules = os.pathsep.join(filter(None, [os.environ.get("NODE_PATH"), DEBIAN_MODULES]))
    done = subprocess.run(
        ["eslint", "--no-eslintrc", "--config", str(SETTINGS), "--format", "json", "--stdin"],
        input=program, stdout=subprocess.PIPE, encoding="utf-8",
        env={**os.environ, "NODE_PATH": modules})
    if done.returncode not in (0, 1) or not done.stdout:
        sys.exit("eslint could not run")
    return json.loads(done.stdout)[0]["messages"]


def main(page: Path) -> int:
    names = re.findall(r"\{\{([\w.-]+\.js)\}\}", page.read_text(encoding="utf-8"))
    scripts = [page.with_name(name) for name in names]
    found = [f"{script}:1: {page.name} does not include it"
             for script in sorted(page.parent.glob("*.js")) if script not in scripts]
    lines = [(f"{script}:{number}", line) for script in scripts
             for number, line in enumerate(script.read_text(encoding="utf-8").split("\n"), 1)]
    for message in eslint("\n".join(line for _, line in lines)):
        place = lines[message["line"] - 1][0]
        found.append(f"{place}: {message['message']} [{message['ruleId'] or 'syntax'}]")
    for problem in found:
        print(problem)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
