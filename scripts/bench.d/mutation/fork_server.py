"""Runs a Python script many times for the price of one start: fork_server.py SECONDS SCRIPT

It makes the script's imports once, and forks for each line of its input, a JSON list of arguments.
The child writes to the files `out` and `err` of the current folder, and is killed after SECONDS of
processor time. The answer is a line with its wait status and the seconds that it used."""
import ast
import atexit
import builtins
import gc
import json
import os
import resource
import sys
import types

reached: set[int] = set()


def mutant_probe(number: int) -> None:
    if number not in reached:
        reached.add(number)
        os.write(2, b"\x1eprobe %d\x1e" % number)


def redirect(mode: int) -> None:
    for number, name in ((1, "out"), (2, "err")):
        file = os.open(name, os.O_WRONLY | os.O_CREAT | mode, 0o600)
        os.dup2(file, number)
        os.close(file)


def preload(tree: ast.Module, script: str) -> list[bytes]:
    """Makes the imports, and returns what they printed. One that fails will fail in the child."""
    redirect(os.O_TRUNC)
    for node in tree.body:
        if isinstance(node, (ast.Import, ast.ImportFrom)):
            try:
                exec(compile(ast.Module([node], []), script, "exec"), {})
            except Exception:
                break
    sys.stdout.flush()
    sys.stderr.flush()
    printed = []
    for name in ("out", "err"):
        with open(name, "rb") as file:
            printed.append(file.read())
    return printed


def run_as_main(code: types.CodeType) -> int:
    main = sys.modules["__main__"] = types.ModuleType("__main__")
    main.__file__ = code.co_filename
    try:
        exec(code, main.__dict__)
    except SystemExit as leaving:
        if leaving.code is None or isinstance(leaving.code, int):
            return (leaving.code or 0) & 0xFF
        print(leaving.code, file=sys.stderr)
        return 1
    except BaseException as error:
        trace = error.__traceback__ and error.__traceback__.tb_next  # without this frame
        sys.excepthook(type(error), error.with_traceback(trace), trace)
        return 1
    return 0


def child(code: types.CodeType, printed: list[bytes], seconds: int) -> None:
    status = 1
    try:
        resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))
        redirect(os.O_TRUNC)
        os.write(1, printed[0])
        os.write(2, printed[1])
        status = run_as_main(code)
        atexit._run_exitfuncs()
        sys.stdout.flush()
        sys.stderr.flush()
    finally:
        os._exit(status)


def serve(seconds: int, script: str) -> None:
    requests, answers = os.fdopen(os.dup(0)), os.fdopen(os.dup(1), "w")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    setattr(builtins, "mutant_probe", mutant_probe)
    sys.path[0], sys.argv = os.path.dirname(script), [script]
    with open(script, "rb") as file:
        tree = ast.parse(file.read(), script)
    printed = preload(tree, script)
    code = compile(tree, script, "exec")
    gc.freeze()  # or a collection in the child would copy every page
    for line in requests:
        sys.argv[1:] = json.loads(line)
        if (pid := os.fork()) == 0:
            child(code, printed, seconds)
        _, status, usage = os.wait4(pid, 0)
        print(status, usage.ru_utime + usage.ru_stime, file=answers, flush=True)


if __name__ == "__main__":
    serve(int(sys.argv[1]), sys.argv[2])
