"""Writes build/lint/compile_commands.json: the build's batches of files, as clang-tidy can take them."""
import json
import re
from pathlib import Path

# clang does not know nvcc's headers. The maths of the .cu files is checked where the CPU compiles it.
SKIPPED = re.compile(r"third_party|nanobind-static|/generated/|gb_headers|_files\.dir/|\.cu\.o")
ONLY_GCC = re.compile(r" -m(move|store)-max=\S+| -fvect-cost-model=\S+| -fsched\S+| -Winvalid-pch| -include \S+cmake_pch.hxx")

commands: list[dict[str, str]] = json.loads(Path("build/compile_commands.json").read_text())
kept = [entry for entry in commands if not SKIPPED.search(entry["command"].split(" -o ")[1])]
# The stand-ins for parts that this build has, and the fuzzers' entry, are in none of its compile commands.
model = next(entry for entry in kept if entry["file"].endswith("cli/main.cpp"))
for other in [*Path("src").resolve().rglob("*_absent.cpp"), Path("tests/fuzz/entry.cpp").resolve()]:
    ending = f"-I{Path('tests').resolve()} -DGB_READER=__FILE__ -c {other}"
    kept.append({**model, "file": str(other), "command": model["command"].replace(f"-c {model['file']}", ending)})
for entry in kept:
    entry["command"] = ONLY_GCC.sub("", entry["command"])
Path("build/lint").mkdir(exist_ok=True)
Path("build/lint/compile_commands.json").write_text(json.dumps(kept))
