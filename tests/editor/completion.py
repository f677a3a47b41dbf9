#!/usr/bin/env python3
"""Checks completion and diagnostics inside the macros, against a real rust-analyzer.

The `rust-analyzer`, `cargo` and `rustc` on the PATH must be of one version, with the source of
the standard library installed.
"""

import json
import shutil
import subprocess
import sys
import threading
from pathlib import Path
from typing import IO, Any

ROOT = Path(__file__).resolve().parents[2]
PROJECT = ROOT / "target" / "editor"
MAIN = PROJECT / "src" / "main.rs"
SECONDS = 900
CONTENT_MODIFIED, SERVER_CANCELLED = -32801, -32802

MANIFEST = """[package]
name = "editor"
edition = "2024"

[dependencies]
rxmacro = { path = "../../rxmacro" }

[workspace]
"""

PROGRAM = r"""use rxmacro::{pattern, rewrite};

pattern! {
    macro size = r"(?<n>\d{1,4})(?<unit>px|em)";
    struct Size = r"(?<n>\d{1,4})(?<unit>px|em)" where n: u32;
    struct Shared = size!() where n: u32;
    enum Token {
        Size = size!() where n: u32,
        List = r"(?:(?<item>[0-9a-f]{2}),)+" where item: Vec<u8 as hex>,
        Word = r"\w+",
    }
}

fn main() {
    let _ = rewrite!(Size => "$unit$n").replace_all("");
    let _ = (Shared::pattern().is_match(""), pattern!(size!()).is_match(""));
    let _ = Token::pattern().is_match("");
    let _ = rewrite!(RULES).replace_all("");
}
"""

LEFT = r'r"(?<n>\d{1,4})(?<unit>px|em)" where n: u32'
RULES = [
    f"{LEFT} => CLOSURE",
    f'"a" => "b", {LEFT} => CLOSURE, "(?<other>c)" => |c| c.other',
    "Size => CLOSURE",
    "size!() where n: u32 => CLOSURE",
    "Shared => CLOSURE",
]

CAPTURES = {"n", "unit", "0", "1", "2", "range", "spans"}
TEXT = {"to_uppercase", "len"}
PRIVATE = {"literal", "done", "begin", "value", "group", "once"}

# Closures with `^` for the cursor, and what must be offered there.
COMPLETIONS = [
    ("|c| c.^", CAPTURES),
    ("|c| c.un^", {"unit"}),
    ("|c| c.unit.^", TEXT),
    ("|c| c.n.^", {"pow"}),
    ("|c| c.1.^", TEXT),
    ("|c| c.0.^", TEXT),
    ("|c| c.start^()", {"start", "range"}),
    ("|c| c.spans().^", {"n", "unit"}),
    ("move |c| (c.0, c.^)", CAPTURES),
    ("|c| { let x = c.^; x }", CAPTURES),
    ("|c| { let x = 1; c.unit.^ }", TEXT),
    ("|c| { let x = c.1.^\n let y = 1; y }", TEXT),
    ("|c| ('<', c.2.^, '>')", TEXT),
    ('|c| format!("<{}>", c.^)', CAPTURES),
    ('|c| format!("<{}>", c.unit.^)', TEXT),
    ('|c| { let x = c.1.^; format!("{x:>3}") }', TEXT),
]

# The same for closures on the enum.
ARMS = "|t| match t { ARM, _ => 0 }"
VARIANT_COMPLETIONS = [
    (ARMS.replace("ARM", "Token::Size(c) => c.^"), CAPTURES),
    (ARMS.replace("ARM", "Token::Size(c) => c.n.^"), {"pow"}),
    (ARMS.replace("ARM", "Token::List(c) => c.it^"), {"item"}),
    (ARMS.replace("ARM", "Token::List(c) => c.item.^"), {"len", "push"}),
    (ARMS.replace("ARM", "Token::Word(c) => { c.0.^ }"), TEXT),
    (ARMS.replace("ARM", "Token::^"), {"Size", "List", "Word"}),
    ("|t| t.^", {"as_str", "range"}),
]

# Closures that must have no diagnostic, and one that shows that there can be any.
SOUND = [
    "|c| (c.n + 1, c.unit, c.1)",
    "|c| { if c.n == 0 { return None; } Some(c.0.len()) }",
    '|c| { let unit = c.unit; format!("{}{unit}", c.n) }',
    "|_| 1",
]
UNSOUND = "|c| { let x: bool = c.unit; x.to_string() }"


class Server:
    """A client of the language server protocol, for one file."""

    def __init__(self, stdin: IO[bytes], stdout: IO[bytes]) -> None:
        self.stdin, self.stdout = stdin, stdout
        self.number = 0
        self.document = {"uri": MAIN.as_uri()}

    def send(self, **message: Any) -> None:
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.stdin.flush()

    def receive(self) -> Any:
        length = 0
        while line := self.stdout.readline().strip():
            if line.startswith(b"Content-Length:"):
                length = int(line.split(b":")[1])
        if not length:
            sys.exit("rust-analyzer has stopped, or has run out of time")
        message = json.loads(self.stdout.read(length))
        if "method" in message and "id" in message:
            self.send(id=message["id"], result=None)
        return message

    def request(self, method: str, params: Any) -> Any:
        self.number += 1
        self.send(id=self.number, method=method, params=params)
        while "method" in (answer := self.receive()):
            pass
        if "error" not in answer:
            return answer["result"]
        if answer["error"]["code"] in (CONTENT_MODIFIED, SERVER_CANCELLED):
            return self.request(method, params)
        sys.exit(f"{method}: {answer['error']}")

    def start(self) -> None:
        options = {
            "checkOnSave": False,
            "cachePriming": {"enable": False},
            "diagnostics": {"experimental": {"enable": True}},
        }
        capabilities = {
            "experimental": {"serverStatusNotification": True},
            "textDocument": {"diagnostic": {}},
        }
        self.request(
            "initialize",
            {
                "rootUri": PROJECT.as_uri(),
                "capabilities": capabilities,
                "initializationOptions": options,
            },
        )
        self.send(method="initialized", params={})
        while not (status := self.receive().get("params") or {}).get("quiescent"):
            pass
        if status["health"] != "ok":
            sys.exit(status["message"])
        opened = {"languageId": "rust", "version": 0, "text": MAIN.read_text()}
        self.send(
            method="textDocument/didOpen",
            params={"textDocument": {**self.document, **opened}},
        )

    def edit(self, text: str) -> None:
        self.send(
            method="textDocument/didChange",
            params={
                "textDocument": {**self.document, "version": self.number},
                "contentChanges": [{"text": text}],
            },
        )

    def completions(self, marked: str) -> set[str]:
        lines = marked[: marked.index("^")].split("\n")
        position = {"line": len(lines) - 1, "character": len(lines[-1])}
        self.edit(marked.replace("^", ""))
        answer = self.request(
            "textDocument/completion",
            {"textDocument": self.document, "position": position},
        )
        # A variant that is offered with its brackets is named with them.
        items = answer["items"] if answer else []
        return {item["filterText"].removesuffix("()") for item in items}

    def diagnostics(self, text: str) -> list[str]:
        self.edit(text)
        answer = self.request(
            "textDocument/diagnostic", {"textDocument": self.document}
        )
        return [item["message"] for item in answer["items"]]


def program(rules: str, closure: str) -> str:
    return PROGRAM.replace("RULES", rules.replace("CLOSURE", closure))


def fault(server: Server, rules: str, closure: str, wanted: set[str]) -> str | None:
    text = program(rules, closure)
    if wanted:
        offered = server.completions(text)
        # A declared struct's own private field is visible in its module.
        hidden = PRIVATE if rules[0].isupper() else PRIVATE | {"__groups"}
        missing, private = sorted(wanted - offered), sorted(offered & hidden)
        return f"lacks {missing}, offers {private}" if missing or private else None
    messages = server.diagnostics(text)
    if closure == UNSOUND:
        return None if any("bool" in m for m in messages) else "the mistake is missed"
    return f"false alarms: {messages}" if messages else None


def main() -> int:
    MAIN.parent.mkdir(parents=True, exist_ok=True)
    MAIN.write_text(program(RULES[0], SOUND[0]))
    (PROJECT / "Cargo.toml").write_text(MANIFEST)
    shutil.copy(ROOT / "Cargo.lock", PROJECT)

    closures = COMPLETIONS + [(closure, set()) for closure in [*SOUND, UNSOUND]]
    cases = [(rules, *closure) for rules in RULES for closure in closures]
    cases += [("Token => CLOSURE", *closure) for closure in VARIANT_COMPLETIONS]
    failed = 0
    pipe = subprocess.PIPE
    with subprocess.Popen(
        "rust-analyzer", cwd=PROJECT, stdin=pipe, stdout=pipe
    ) as process:
        assert process.stdin and process.stdout
        timer = threading.Timer(SECONDS, process.kill)
        timer.start()
        try:
            server = Server(process.stdin, process.stdout)
            server.start()
            for rules, closure, wanted in cases:
                if message := fault(server, rules, closure, wanted):
                    print(f"{rules.replace('CLOSURE', closure)}\n    {message}")
                    failed += 1
        finally:
            timer.cancel()
            process.kill()
    print(f"editor: {len(cases) - failed} passed, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
