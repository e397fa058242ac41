"""Builds the jars with Maven, and writes a function for each command that they describe."""

import json
import os
import re
import shutil
import subprocess
import textwrap
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from hatchling.metadata.plugin.interface import MetadataHookInterface

PACKAGE = Path(__file__).resolve().parent / "src" / "whittle_sim"
CHECKOUT = Path(__file__).resolve().parent.parent
# A source archive holds what a build in a checkout has made.
IN_CHECKOUT = (CHECKOUT / "sim-cli" / "pom.xml").exists()
TYPES = {"policy": "Policies", "arm": "Arms", "population": "Population", "path": "Path"}
PROGRESS = "Whether long work shows a bar (default: on a terminal, and in a notebook)."


class Version(MetadataHookInterface):
    """Takes the version from Maven's."""

    def update(self, metadata: dict[str, Any]) -> None:
        if IN_CHECKOUT:
            found = re.search("<version>(.+?)<", (CHECKOUT / "pom.xml").read_text("utf-8"))
        else:
            found = re.search("VERSION = '(.+)'", (PACKAGE / "_catalog.py").read_text("utf-8"))
        assert found
        metadata["version"] = found[1]


class Jars(BuildHookInterface[Any]):
    """Puts the jars, their licences and the written modules into the package."""

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if IN_CHECKOUT:
            write_modules(describe(build_jars()))


def build_jars() -> Path:
    maven = shutil.which("mvn")
    if maven is None:
        raise RuntimeError(
            "Building whittle-sim from source needs Maven and a JDK of version 17 or newer. "
            "Install them, or install a built wheel, which needs only a Java runtime."
        )
    options = ["-B", "-q", "-Dquick", "-Parchive", "-Dmaven.test.skip", "-pl", "sim-cli", "-am"]
    subprocess.run([maven, *options, "package"], cwd=CHECKOUT, check=True)
    built, jars = CHECKOUT / "sim-cli" / "target", PACKAGE / "jars"
    shutil.rmtree(jars, ignore_errors=True)
    shutil.copytree(built / "lib", jars)
    shutil.copytree(built / "licenses", jars / "licenses")
    shutil.copy(built / "sim-cli.jar", jars)
    return jars


def describe(jars: Path) -> Any:
    home = os.environ.get("JAVA_HOME")
    java = os.path.join(home, "bin", "java") if home else "java"
    command = [java, "-cp", str(jars / "*"), "whittle.cli.python.Catalog"]
    printed = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout
    return json.loads(printed[printed.index("{\n") :])


def write_modules(catalog: Any) -> None:
    heading = '"""Written by the build, from the commands in Java."""\n'
    facts = [
        heading,
        "class Kind:",
        *(f"    {kind} = {number}" for number, kind in enumerate(catalog["kinds"])),
        f"VERSION = {catalog['version']!r}",
        f"POLICIES = {catalog['policies']!r}\n",
    ]
    functions = [
        heading,
        "from __future__ import annotations\n",
        "from ._commanding import run as _run",
        "from ._flags import Arms, Path, Policies, Population, Setting",
        "from ._result import Result\n",
        f"__all__ = {[command['name'] for command in catalog['commands']]!r}\n",
        *map(function, catalog["commands"]),
    ]
    (PACKAGE / "_catalog.py").write_text("\n".join(facts), "utf-8")
    (PACKAGE / "_commands.py").write_text("\n".join(functions), "utf-8")


def function(command: Any) -> str:
    operands = [command["operand"]] if "operand" in command else []
    flags = [*command["flags"], {"name": "progress", "label": "", "help": PROGRESS}]
    parameters = [f"{operand['name']}: Path" for operand in operands] + ["*"]
    for flag in flags:
        kind = TYPES.get(flag["name"], "Setting" if flag["label"] else "bool")
        parameters.append(f"{flag['name']}: {kind} | None = None")
    doc = [wrap(command["help"], 4), "", "    Args:"]
    for flag in operands + flags:
        label = f" ({flag['label']})" if flag.get("label") else ""
        doc.append(wrap(f"{flag['name']}{label}: {flag['help']}", 8))
    return "\n".join(
        [
            f"\ndef {command['name']}(",
            *(f"    {parameter}," for parameter in parameters),
            ") -> Result:",
            '    r"""' + "\n".join(doc).lstrip(),
            '    """',
            f"    return _run({command['name']!r}, dict(locals()))\n",
        ]
    )


def wrap(text: str, indent: int) -> str:
    """Returns help text with keywords for flags."""
    text = re.sub(r"--([a-z0-9-]+)", lambda flag: f"`{flag[1].replace('-', '_')}`", text)
    return textwrap.fill(
        text, 96, initial_indent=" " * indent, subsequent_indent=" " * (2 * indent - 4)
    )
