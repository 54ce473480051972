"""Headless Chromium, driven through its DevTools protocol on a pair of pipes."""
import base64
import json
import os
import select
import shutil
import subprocess
import tempfile

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
         "--disable-background-networking", "--disable-component-update", "--remote-debugging-pipe"]


class Browser:
    def __init__(self):
        self.profile = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        flags = FLAGS + [f"--user-data-dir={self.profile.name}"]
        if os.geteuid() == 0:
            flags.append("--no-sandbox")
        # Chromium reads commands from descriptor 3 and answers on 4.
        self.process = subprocess.Popen(
            ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null', "sh", CHROMIUM, *flags],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, bufsize=0)
        self.pending, self.events, self.sent, self.session = b"", [], 0, {}
        target = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", flatten=True, **target)
        for domain in ("Page", "Runtime", "Network", "Log"):
            self.call(f"{domain}.enable")

    def close(self):
        self.process.stdin.close()
        try:
            self.process.wait(20)
        except subprocess.TimeoutExpired:
            self.process.kill()
            self.process.wait()
        self.process.stdout.close()
        self.profile.cleanup()

    def receive(self):
        while b"\0" not in self.pending:
            ready = select.select([self.process.stdout], [], [], 120)[0]
            more = ready and self.process.stdout.read(1 << 20)
            if not more:
                raise RuntimeError("Chromium stopped answering")
            self.pending += more
        text, self.pending = self.pending.split(b"\0", 1)
        self.events.append(json.loads(text))
        return self.events[-1]

    def call(self, method, **params):
        self.sent += 1
        request = {"id": self.sent, "method": method, "params": params, **self.session}
        self.process.stdin.write(json.dumps(request).encode() + b"\0")
        while (reply := self.receive()).get("id") != self.sent:
            pass
        if "error" in reply:
            raise RuntimeError(reply["error"])
        return reply["result"]

    def seen(self, method):
        """The events of one kind since the page was opened."""
        return [event["params"] for event in self.events if event.get("method") == method]

    def open(self, path, width=1280, height=900, fragment=""):
        self.call("Emulation.setDeviceMetricsOverride", width=width, height=height,
                  deviceScaleFactor=1, mobile=False)
        self.load("Page.navigate", url="about:blank")
        self.load("Page.navigate", url=path.as_uri() + fragment)

    def load(self, method, **params):
        self.events.clear()
        self.call(method, **params)
        while not self.seen("Page.loadEventFired"):
            self.receive()
        self.wait_for('!document.querySelector("[aria-busy]")')

    def wait_for(self, condition):
        self.evaluate(f"""new Promise((done, fail) => {{
            const end = Date.now() + 60000;
            const look = () => ({condition} ? requestAnimationFrame(() => setTimeout(done))
                : Date.now() > end ? fail(new Error("It never came true")) : setTimeout(look, 10));
            look(); }})""")

    def reload(self):
        self.load("Page.reload")

    def back(self):
        self.evaluate("""new Promise(done => {
            addEventListener("popstate", () => setTimeout(done), {once: true});
            history.back(); })""")

    def evaluate(self, expression):
        reply = self.call("Runtime.evaluate", expression=expression, returnByValue=True,
                          awaitPromise=True)
        if "exceptionDetails" in reply:
            raise RuntimeError(reply["exceptionDetails"])
        return reply["result"].get("value")

    def texts(self, selector):
        return self.evaluate(f"[...document.querySelectorAll({json.dumps(selector)})]"
                             ".map(element => element.textContent.trim())")

    def top_of(self, selector):
        """In pixels from the top of the window."""
        return self.evaluate(
            f"document.querySelector({json.dumps(selector)}).getBoundingClientRect().top")

    def point_at(self, selector):
        x, y = self.evaluate(f"""{{
            const element = document.querySelector({json.dumps(selector)});
            element.scrollIntoView({{block: "center"}});
            const box = element.getBoundingClientRect();
            [box.x + box.width / 2, box.y + box.height / 2]; }}""")
        self.call("Input.dispatchMouseEvent", type="mouseMoved", x=x, y=y)
        return {"x": x, "y": y}

    def click(self, selector):
        place = self.point_at(selector)
        for kind in ("mousePressed", "mouseReleased"):
            self.call("Input.dispatchMouseEvent", type=kind, button="left", clickCount=1, **place)
        self.evaluate("new Promise(done => requestAnimationFrame(() => setTimeout(done)))")

    def type(self, selector, text):
        self.click(selector)
        self.call("Input.insertText", text=text)

    def press(self, key):
        code = {"Tab": 9, "Enter": 13, "ArrowDown": 40}[key]
        for kind in ("keyDown", "keyUp"):
            self.call("Input.dispatchKeyEvent", type=kind, key=key, windowsVirtualKeyCode=code,
                      text="\r" if key == "Enter" else "")
        self.wait_for("true")

    def printed_text(self):
        """What is visible while the page is printed."""
        self.call("Emulation.setEmulatedMedia", media="print")
        text = self.evaluate("""dispatchEvent(new Event("beforeprint"));
                                document.body.innerText""")
        self.call("Emulation.setEmulatedMedia", media="")
        self.evaluate('dispatchEvent(new Event("afterprint"))')
        return text

    def print(self):
        return base64.b64decode(self.call("Page.printToPDF")["data"])
