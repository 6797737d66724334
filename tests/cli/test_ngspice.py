"""Seeded netlists that use all of the language, against ngspice."""

import os
import random
import re
import shutil
from pathlib import Path

import pytest
from programs import lgrass, run

CASES = int(os.environ.get("LGRASS_TEST_CASES", 60))
CONTROL = ".control\nset numdgt=12\nop\nprint all\nquit\n.endc\n.end\n"


class Writer:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.names = 0
        self.subcircuits = []

    def pick(self, *choices):
        return self.random.choice(choices)

    def name(self, prefix):
        self.names += 1
        return f"{self.pick(prefix, prefix.upper())}{self.names}"

    def number(self):
        """From 1 to 10."""
        value = round(self.random.uniform(1, 10), 3)
        return self.pick(
            f"{value}",
            f"{value / 1e3:.6f}k",
            f"{value * 1e3:.0f}m",
            f"{value:.3e}",
            f"{value}e-6MEG",
        )

    def expression(self, names, depth=2):
        """It is positive."""
        if depth == 0:
            return self.pick(self.number(), *names)
        a, b = (self.expression(names, self.random.randrange(depth)) for _ in range(2))
        return self.pick(
            f"{a} + {b}",
            f"({a})*({b})/5",
            f"1/({a}) + 1",
            f"sqrt({a})",
            f"max({a}, {b})",
            f"abs(({a})-({b}))+1",
            f"({a})**0.5",
            f"pow({a},0.3)",
            f"(({a}) > 5.0005 ? {b} : 2)",
            f"ln(2+{a})",
            f"exp(-({a})/9)+1",
        )

    def value(self, names):
        return self.pick(
            self.number(), "{" + self.expression(names) + "}", f"'{self.expression(names)}'"
        )

    def resistor(self, a, b, names, multiplied):
        value = self.value(names)
        extras = [
            "",
            "",
            " tc1=2m",
            " tc1=1m tc2=10u",
            " tc1=3m dtemp=10",
            " tc1=1m temp=80",
            " scale=2",
        ]
        extras += [] if multiplied else [" m=3", "\n+ m = 2"]
        value = self.pick(value, value, f"r={value}", f"R = {value}", f"{self.number()} warm")
        return f"{self.name('r')} {a} {b} {value}{self.pick(*extras)}"

    def source(self, names):
        value = self.value(names)
        return self.pick(
            value,
            f"DC {value}",
            f"dc={value}",
            f"dc {value} AC 1 90",
            f"{value} pulse(0 1 0 1n 1n 1n 4n)",
            f"PULSE({value} 0 1n 1n 1n 5n 20n)",
            f"sin({value} 0.5 1k 0 0 30)",
            f"pwl(0 {value} 1m 3)",
            f"PWL(-1 0 1 {value})",
            f"exp({value} 0 1n 1n 2n 1n)",
            f"ac 1 dc {value}",
        )

    def body(self, nodes, names, multiplied):
        """Under a multiplier, ngspice 39 misses others, and instances. So there are none."""
        lines, nodes = [], list(nodes)
        for _ in range(self.random.randint(2, 5)):
            old, new = self.pick(*nodes), self.name("n")
            lines.append(
                self.pick(
                    self.resistor(old, new, names, multiplied),
                    self.resistor(new, old, names, multiplied),
                    f"{self.name('v')} {old} {new}",
                    f"{self.name('l')} {old} {new} 1n ic=1",
                    f"{self.name('v')} {new} {old} {self.source(names)}",
                )
            )
            nodes.append(new.lower())
        for _ in range(self.random.randint(3, 6)):
            a, b = self.random.sample(nodes, 2)
            multiplier = "" if multiplied else self.pick("", " m=2")
            lines.append(
                self.pick(
                    self.resistor(a, b, names, multiplied)
                    + self.pick("", " ; a remark", " $ another"),
                    f"{self.name('c')} {a} {b} 1p",
                    "* a comment",
                    f"{self.name('i')} {a} {b} {self.source(names)}{multiplier}",
                )
            )
        for name, may_multiply in self.random.sample(
            self.subcircuits, min(2, len(self.subcircuits))
        ):
            if multiplied:
                break
            argument = self.pick(
                "", f" p{name}={self.value(names)}", f" params: p{name}={self.value(names)}"
            )
            multiplier = self.pick("", " m=2") if may_multiply else ""
            a, b = self.random.sample(nodes, 2)
            lines.append(f"{self.name('x')} {a} {b} {name}{argument}{multiplier}")
        return lines

    def subcircuit(self, name, names):
        multiplied = self.pick(True, False)
        lines = [f".subckt {name} a b {self.pick('', 'params: ')}p{name}={self.value(names)}"]
        names = [*names, f"p{name}"]
        lines.append(f".param q{name}={{{self.expression(names)}}}")
        lines += self.body(["a", "b", "0", "rail"], [*names, f"q{name}"], multiplied)
        self.subcircuits.append((name, multiplied))
        return [*lines, self.pick(".ends", f".ENDS {name}")]

    def files(self):
        names = ["alpha", "beta"]
        definitions = [self.subcircuit(f"s{i}", names) for i in range(3)]
        top = [
            "a title",
            ".global rail",
            "Vdd rail 0 1.8",
            ".include parts/first.inc",
            ".model warm r tc1=4m",
        ]
        top += [
            f".param alpha = {{{self.expression(['beta'])}}}",
            ".model unused d",
            *definitions[2],
        ]
        top += self.body(["rail", "gnd"], names, False)
        top += ["La rail la 1n", "Lb la lb 1n", "K1 La Lb 0.5", "Rk lb 0 1"]
        top += [
            self.pick(".op", ".temp 60", ".option temp=0 tnom=20", ".options reltol=1e-6 rshunt=50")
        ]
        return {
            "top.sp": "\n".join(top) + "\n" + CONTROL,
            "parts/first.inc": "\n".join([*definitions[0], ".include second.inc", ""]),
            "parts/second.inc": "\n".join([f".param beta={self.number()}", *definitions[1], ""]),
        }


@pytest.mark.parametrize("seed", range(CASES))
def test_every_voltage_agrees_with_ngspice(seed):
    if not shutil.which("ngspice") and not shutil.which("dpkg-query"):
        pytest.skip("ngspice is not installed")
    Path("parts").mkdir()
    for name, text in Writer(seed).files().items():
        Path(name).write_text(text)
    printed = run("ngspice", "-n", "-b", "top.sp").stdout
    theirs = {
        name: float(volts) for name, volts in re.findall(r"^([\w.]+) = (\S+)$", printed, re.M)
    }
    ours = {
        name.lower(): float(volts)
        for name, volts in map(str.split, lgrass("solve", "top.sp").stdout.splitlines())
    }
    del ours["0"]
    assert ours == pytest.approx(theirs, abs=1e-7 * max(map(abs, theirs.values())))
