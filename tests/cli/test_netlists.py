"""Netlists as power-grid tools and schematic editors write them."""

import gzip
import os
import resource
from pathlib import Path

import pytest
from programs import lgrass, limited, report


def write(name, text):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_text(text.replace(" / ", "\n") + "\n")
    return name


def analyse(text, *flags, title="A title, with a comma"):
    """Returns the voltages, and what was said. The file's name tells nothing."""
    done = lgrass("solve", write("n.txt", f"{title} / {text}"), "--report", "report.json", *flags)
    rows = (line.rsplit(" ", 1) for line in done.stdout.splitlines())
    return {name.strip('"'): float(volts) for name, volts in rows}, done.stderr


def refusal(text, **options):
    return lgrass("solve", write("n.sp", f"title / {text}"), status=1, **options).stderr


@pytest.mark.parametrize(
    ("text", "node", "volts"),
    [
        ("V0 top 0 DC 1.1 / R0 top mid R=2 / R1 mid pin R=1e-3 / I0 pin 0 DC 1e-2", "pin", 1.07999),
        ("V1 in 0 1.2 / L1 in out 1u Rser=0.05 / R1 out load 0.01 / I1 load 0 2", "load", 1.08),
        ("I1 0 b 1m pulse(1m 2m 0 1n 1n 1n 4n) m=4 / R2 b 0 1k", "b", 4),
        ("V1 in 0 1.8 / R1 in out 2 / I1 out 0 PULSE(10m 50m 1n 1n 1n 5n 20n)", "out", 1.78),
        ("V1 in GND 3 / R1 in out 1k m=1 / R2 out GND 1k m=2", "out", 1),
        (
            ".param rs=2 / .subckt seg a b / R1 a b {rs} / .ends / "
            "V1 in 0 1 / X1 in mid seg / X2 mid out seg / I1 out 0 10m",
            "out",
            0.96,
        ),
        ("V1 in 0 1.8 / R1 in a 10 / Rj a b 1e-9 / R2 b c 10 / I1 c 0 1m", "c", 1.78),
        (
            "V1 a 0 dc=1 / Vvia a b / R1 b c 1 tc1=0.5 / .model d1 D(Is=1n) / "
            "L1 c d 1n / L2 d e 1n / K1 L1 L2 1 / R2 e 0 3",
            "e",
            0.75,
        ),
        ("V1 a 0 1 / Rvia a b / R1 b 0 1m", "b", 0.5),
        ("I1 0 a 1 / R1 a 0 1 tc=0.01,0.001 / .temp 37", "a", 1.2),
        (
            "V_V1 $N_1 0 5Vdc / R_R1 ($N_1 Net-(R1-Pad1)) 1kΩ $ a remark / R2 Net-(R1-Pad1),0,4k",
            "Net-(R1-Pad1)",
            4,
        ),
        (
            ".subckt i a / R1 a 0 60 m=2 / .ends / .subckt o a / X1 a i m=3 / .ends / "
            "X1 a o m=5 / I1 0 a 1",
            "a",
            2,
        ),
        (".subckt s a / R1 a n {r} / R2 n 0 1 / .ends / X1 a s params: r=2 / I1 0 a 1", "X1.n", 1),
        (".subckt s a r=1 / R1 a 0 {r} / .ends / .param r=3 / X1 a s r={r+1} / I1 0 a 1", "a", 4),
        (".subckt d a / D1 a 0 unused / .if (1) / .ends / I1 0 a 1 / R1 a 0 '2*(1+2)'", "a", 6),
    ],
)
def test_the_voltage_is_right(text, node, volts):
    assert analyse(text)[0][node] == pytest.approx(volts, rel=1e-9)


@pytest.mark.parametrize(
    ("element", "written_out"),
    [
        ("L9 a b 1u Rser=3 Rpar=6 Cpar=1p Ipk=2", "L9 a x 1u / R8 x b 3 / R9 a b 6"),
        ("L9 a b 1u Rser=3 m=2", "R8 a b 3 / R9 a b 3"),
        ("L9 a b 1u Rpar=6", "V9 a b 0"),
        ('C9 a b 1u V=16 Rser=0.1 Lser=1n Rpar=5 mfg="A B" type="X7R"', "R9 a b 5"),
        ("C9 a b 1u Rser=0.1", "C9 a b 1u"),
        ("V9 a b 0.3 Rser=4 Cpar=1p", "V9 a x 0.3 / R9 x b 4"),
        ("V9 b 0 SINE(1 2 1k 0 0 30) AC 1 Rser = 4", "V9 x 0 2 / R9 x b 4"),
        ("V9 a b PWL(0 0.5 1m 2) Rser=0", "V9 a b 0.5"),
        ("R9 a b 2 tol=1 pwr=0.25", "R9 a b 2"),
    ],
)
def test_ltspices_parameters_equal_the_circuit_written_out(element, written_out):
    rest = "V1 in 0 2 / R1 in a 1 / R2 b 0 7 / I1 b 0 0.1 / "
    ours, theirs = (analyse(rest + part)[0] for part in (element, written_out))
    theirs.pop("x", None)
    assert ours == pytest.approx(theirs, rel=1e-12)


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (".control / op / alter R1=3k / .endc", "line 6: the control command 'alter' is not run"),
        ("*#alter R1=3k", "line 4: the control command 'alter'"),
        (".control / set temp=99 / .endc", "the control command 'set'"),
        (".dc V1 0 5 1", "line 4: the .dc sweep is not run"),
        (".step param x 1 2 1", "the .step sweep is not run"),
        ("r1 a 0 5", "line 4: 'r1' is the name of an earlier element"),
        ("I1 a 0", "'I1' has no value"),
        ("L1 a b 1n / .backanno", "LTspice's default is 1 milliohm"),
    ],
)
def test_what_is_not_acted_on_is_named(text, note):
    assert note in analyse("V1 a 0 1 / R1 a 0 1 / " + text)[1]
    assert any(note in said for said in report()["notes"])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("R2 a 0 1 2", "'R2' has the unsupported '2'"),
        ("R2 a 0 1 mult=2", "unsupported 'mult=2'"),
        ("R2 a 0 1 r=2", "two resistances"),
        ("R2 a 0 1x", "'1x'"),
        ("R2 a 0 1 m=0", "multiplier"),
        ("R2 a 0 rm l=1 w=1 / .model rm r rsh=5", "no resistance of its own"),
        ("R2 a 0 1 rm / .model rm r r=5", "model with the unsupported 'r'"),
        ("R2 a 0 {v(a)}", "unsupported function 'v'"),
        ("R2 a 0 {1/0}", "no finite value"),
        ("R2 a 0 {2**3**2}", "add brackets"),
        ("R2 a 0 {1+2", "never closed"),
        ("R2 a 0 {" + "(" * 5000 + "}", "nested too deeply"),
        (".param p={q} q={p} / R2 a 0 {p}", "defined by itself"),
        ("C2 a 0 1p leak=3", "unsupported 'leak=3'"),
        ("I2 a 0 1 load", "unsupported 'load'"),
        ("I2 a 0 1 AC 1 load", "'load'"),
        ("I2 a 0 1 dc 2", "two DC values"),
        ("I2 a 0 PULSE(1 2 -1)", "before time 0"),
        ("I2 a 0 PWL file=x.txt", "unsupported 'file=x.txt'"),
        (".option gshunt=1", "unsupported option 'gshunt'"),
        (".if (1)", "'.if' is not supported"),
        (".control / R2 a 0 1", "has no .endc"),
        (".subckt s a / R2 a 0 1", "has no .ends"),
        ("X1 a s", "unknown subcircuit 's'"),
        ("X1 a a s / .subckt s a / .ends", "has 2 nodes, and its subcircuit has 1 port"),
        ("X1 a s mult=2 / .subckt s a / .ends", "neither declares nor uses"),
        ("X1 a s q={p} / .param p=1 / .subckt s a p=2 q=3 / .ends", "simulators differ"),
        ("X1 a s / .subckt s gnd / .ends", "also a global node"),
    ],
)
def test_what_could_change_the_answer_is_refused(text, cause):
    said = refusal("V1 a 0 1 / R1 a 0 1 / " + text)
    assert "n.sp:4: " in said and cause in said


def test_line_one_is_a_title_unless_its_nodes_give_it_away():
    circuit = "V1 in 0 1 / R1 in out 1 / R2 out 0 1"
    for title in ["IR drop test 2", "Run 1 of 2", "R2 test of 1k", "X marks it", "(unclosed {'"]:
        assert analyse(circuit, title=title)[0] == {"0": 0, "in": 1, "out": 0.5}
    volts, said = analyse(circuit, title="I1 0 out DC=1 m=2")
    assert volts["out"] == 1.5 and "read as an element" in said


@pytest.mark.parametrize("pad", [1e-6, 1e-9])
def test_pads_do_not_hide_the_drop(pad):
    lines = ["V1 vdd 0 1.1"]
    for x, y, z in ((x, y, z) for x in range(40) for y in range(40) for z in range(6)):
        node = f"n{x}_{y}_{z}"
        for way, (a, b, c) in enumerate([(x + 1, y, z), (x, y + 1, z), (x, y, z + 1)]):
            lines += [f"R{way}{node} {node} n{a}_{b}_{c} 5"] * (a < 40 and b < 40 and c < 6)
        lines += [f"I{node} {node} 0 10u"] * (z == 0)
        lines += [f"Rp{node} {node} vdd {pad}"] * (z == 5 and x % 20 == 0 and y % 20 == 0)
    analyse("\n".join(lines))
    assert report()["worst_drop"]["volts"] == pytest.approx(11.286e-3, abs=1e-6)


def nets():
    return [
        (net["supply"], net["node"], pytest.approx(net["volts"], rel=1e-3))
        for net in report()["nets"]
    ]


def test_each_supply_net_has_its_own_drop():
    _, said = analyse("V1 pad 0 1 / Rv pad vdd 0.01 / Rload vdd vss 10 / Rg vss 0 0.01")
    assert sorted(nets()) == [(0, "vss", 0.998e-3), (1, "vdd", 0.998e-3)]
    assert "worst drop: 0.000998004 V" in said and said.count("net of 2 nodes") == 2
    analyse("V1 p m 1 / Rg m 0 1 / R1 p a 2 / I1 a 0 10m / V2 n 0 -5 Rser=3 / I2 0 n 1m")
    assert nets() == [(1, "a", 0.03), (0, "m", 0.01), (-5, "n", 0.003)]
    # However far it is pulled down, a leak does not make it part of the ground net.
    analyse("V1 p 0 1 / R1 p a 1 / I1 a 0 0.9 / Rleak a 0 1meg")
    assert nets() == [(1, "a", 0.9)]
    assert "worst drop: 8.3e-08 V at a" in analyse("V1 p 0 1 / R1 p a 1m / I1 a 0 83u")[1]


@pytest.mark.parametrize(
    ("name", "volts", "digits"),
    [
        ("gcd_write_sp_test_vdd.spok", 0.5037e-3, 5e-8),
        ("iccad23_testcase1.sp.gz", 4.01713e-3, 5e-9),
    ],
)
def test_published_grids_give_their_drops(data, name, volts, digits):
    lgrass("solve", data / "systems" / name, "--report", "report.json")
    assert report()["worst_drop"]["volts"] == pytest.approx(volts, abs=digits)
    assert "iccad" not in name or report()["worst_drop"]["node"] == "n1_m1_364800_153600"


def test_includes_are_relative_to_the_including_file():
    write("parts/a b.inc", ".include '../parts/loads.gz' / .lib corners.lib slow / R1 in out {r}")
    Path("parts/loads.gz").write_bytes(gzip.compress(b"I1 out 0 1\n"))
    write(
        "parts/corners.lib", ".lib fast / .param r=1 / .endl / .lib slow / .param r=2 / .endl slow"
    )
    assert analyse('.include "parts/a b.inc" / V1 in 0 5')[0]["out"] == 3
    write("parts/bad.inc", "R1 a 0 1 / R2 x y 1")
    assert "parts/bad.inc:2: the node 'x' is floating" in refusal(".inc parts/bad.inc")
    assert "n.sp:2: '.lib' names the section 'hot'" in refusal(".lib parts/corners.lib hot")


def test_an_include_is_only_a_regular_file_and_never_a_loop():
    os.mkfifo("pipe")
    write("a.inc", ".include link.inc")
    Path("link.inc").symlink_to("a.inc")
    for name, cause in [
        ("pipe", "not a regular file"),
        (".", "not a regular file"),
        ("absent", "cannot be opened"),
        ("n.sp", "in a loop"),
        ("a.inc", "in a loop"),
    ]:
        assert cause in refusal(f".include {name}")
    said = lgrass("solve", "-", input="title\n.include a.inc\n", status=1).stderr
    assert "only from a regular file" in said


@pytest.mark.parametrize(
    "text",
    [
        "root:x:0:0:SECRET:/root:/bin/sh",
        "SECRET=1 / key SECRET",
        "+SECRET",
        "r SECRET SECRET",
        ".SECRET 1",
        "\0SECRET",
        "x_SECRET = SECRET",
        "city_SECRET SECRET SECRET",
    ],
)
def test_a_file_that_is_no_netlist_is_not_quoted(text):
    said = refusal(f".include {write('other', text)}")
    assert "n.sp:2:" in said and "is no netlist" in said and "secret" not in said.lower()


def tower(levels, width):
    lines = [".subckt s0 a", "R1 a 0 1", ".ends"]
    for level in range(1, levels + 1):
        lines += [f".subckt s{level} a", *(f"X{i} a s{level - 1}" for i in range(width)), ".ends"]
    return "\n".join([*lines, f"X1 a s{levels}", "I1 0 a 1"])


def test_a_netlist_past_a_limit_is_refused_before_it_is_expanded():
    cap = {"preexec_fn": limited(resource.RLIMIT_AS, 2 << 30)}
    assert "limit of 50000000 elements" in refusal(tower(30, 2), **cap)
    assert "limit of 64 instances" in refusal(tower(5000, 1), **cap)
    assert "inside itself" in refusal(".subckt s a / X1 a s / .ends / X1 a s", **cap)
    for level in range(9):
        write(f"{level}.inc", f".include {level + 1}.inc\n" * 10)
    write("9.inc", "* nothing")
    assert "limit of 10000 includes" in refusal(".include 0.inc", **cap)
    write("9.inc", "* a remark\n" * 100_000)
    assert "included again" in refusal(".include 0.inc", **cap)
    assert analyse(tower(10, 2))[0]["a"] == pytest.approx(1 / 1024)
