"""Speed and memory: python benchmarks/run.py [commands] [tables] [solver] [members] [design] [project] [limits] [page]

Each time is the least of several runs. Memory is a child process's peak, so this needs Linux or macOS.
"""

import compileall
import json
import math
import os
import subprocess
import sys
import tempfile
import time
import timeit
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from scipy.optimize import brentq

import stm
from stm.codes import CODES
from stm.io.tables.writing import writer

EXAMPLES = Path(__file__).parents[1] / "examples"
EXAMPLE = str(EXAMPLES / "frp_beam.toml")
STM = [sys.executable, "-m", "stm"]


def fields(count: int) -> dict[str, np.ndarray]:
    """Random beams of ordinary proportions, for timing only."""
    uniform = np.random.default_rng(1).uniform
    d = uniform(250, 1200, count)
    ranges = {"b": (150, 500), "fc": (25, 70), "rho": (0.004, 0.025), "E": (40e3, 150e3), "f_u": (600, 2000)}
    sizes = {"d": d, "h": 1.12 * d, "a": d * uniform(0.8, 2.4, count), "support_plate": 0.3 * d, "load_plate": 0.3 * d}
    return sizes | {name: uniform(*ends, count) for name, ends in ranges.items()}


def bare(b: float, h: float, d: float, a: float, support_plate: float, fc: float, rho: float, f_u: float) -> float:
    """Hanoon's model with nothing but brentq."""
    l_a, tie, f_ct = 2 * (h - d), 4 * rho * b * d * f_u, 0.5 * math.sqrt(fc)

    def shear(l_c: float) -> float:
        z = d - l_c / 2
        theta = math.atan(z / a)
        sin, cos = math.sin(theta), math.cos(theta)
        crushing = b * (l_a * cos + support_plate * sin) * fc * sin
        return 1 / (4 * sin * cos / (tie * sin * sin + f_ct * b * z) + 1 / crushing)

    return shear(brentq(lambda l_c: l_c - shear(l_c) * a / (0.85 * fc * b * (d - l_c / 2)), 0, d))


def least(work: Callable[[], object], repeat: int = 5, number: int = 1) -> float:
    return min(timeit.repeat(work, repeat=repeat, number=number)) / number


def child(*command: str, repeat: int = 5, status: int = 1) -> tuple[float, float]:
    """A command's seconds and peak megabytes. It may end with 0 or with `status`."""
    runs = []
    for _ in range(repeat):
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, ended, usage = os.wait4(process.pid, 0)
        if os.waitstatus_to_exitcode(ended) not in (0, status):
            sys.exit(f"Failed: {' '.join(command)}")
        runs.append((time.perf_counter() - start, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)))
    return min(runs)


def show(what: str, value: float, unit: str) -> None:
    print(f"| {what} | {value:.3g}{unit} |", flush=True)


def commands() -> None:
    """First, while this process is small: a child's peak memory counts its parent's."""
    show("A million beams, peak memory", child(sys.executable, __file__, "million", repeat=1)[1], " MB")
    imported = child(sys.executable, "-c", "import scipy.optimize", repeat=9)[0]
    print(f"| Importing scipy.optimize, as a gauge of the machine | {imported:.2f} s |")
    show("`stm solve`, over importing scipy.optimize", child(*STM, "solve", EXAMPLE, repeat=9)[0] / imported, "×")
    checked = child(*STM, "check", str(EXAMPLES / "transfer_girder.toml"), repeat=9)[0]
    show("`stm check` of a simple span, over importing scipy.optimize", checked / imported, "×")
    both = sum(child(*STM, "validate", "--set", name, "--model", "all")[0] for name in ("deep", "slender"))
    show("`stm validate --model all`, both sets", both, " s")


def write_table(path: str, count: int) -> None:
    columns = fields(count)
    columns["V_u"] = 0.002 * columns["b"] * columns["d"]
    rows = np.column_stack([np.arange(count), *columns.values()])
    np.savetxt(
        path, rows, ",".join(["%.6g"] * rows.shape[1]) + ",FRP", header=",".join(["name", *columns, "bar"]), comments=""
    )


def tables() -> None:
    with tempfile.TemporaryDirectory() as folder:
        table, tenth, over = (f"{folder}/{name}.csv" for name in ("table", "tenth", "over"))
        write_table(table, 100_000)
        write_table(tenth, 10_000)
        for model in ("hanoon", "stm-csa", "all"):
            runs = {
                form: child(
                    *STM, "solve", table, "-m", model, "-o", f"{folder}/out.{form}", repeat=1 if model == "all" else 2
                )
                for form in ("csv", "json", "xlsx")
            }
            seconds = runs["csv"][0]
            show(f"100 000 rows, `-m {model}`, to CSV", seconds, " s")
            for form in ("json", "xlsx"):
                show(f"The same to {form}, over CSV", runs[form][0] / seconds, "×")
            show("The same, peak memory in any format", max(memory for _, memory in runs.values()), " MB")
        codes = [word for code in CODES for word in ("-m", code)]
        memory = child(*STM, "solve", table, *codes, "-o", f"{folder}/out.json", repeat=1)[1]
        show("100 000 rows, the four codes to JSON, peak memory", memory, " MB")
        with open(over, "w") as file:
            header, *rows = Path(tenth).read_text().splitlines(keepends=True)
            file.writelines([header, *rows * 100, rows[0]])
        seconds, memory = child(*STM, "solve", over, repeat=1, status=2)
        show("Refusing 1 000 001 rows", seconds, f" s, {memory:.0f} MB")
        columns = stm.solve(tenth).to_dict("list")
        workbook = Path(folder, "out.xlsx")
        theirs = least(lambda: _by_openpyxl(workbook, columns), repeat=1)
        show(
            "Writing xlsx, speed over openpyxl's fast mode",
            theirs / least(lambda: writer.write_table(workbook, [columns]), 2),
            "×",
        )


def _by_openpyxl(path: Path, columns: dict[str, list[object]]) -> None:
    from openpyxl import Workbook

    book = Workbook(write_only=True)
    sheet = book.create_sheet()
    for row in zip(*columns.values(), strict=True):
        sheet.append(row)
    book.save(path)


def solver() -> None:
    sample = fields(5000)
    rows = list(
        zip(*(sample[name].tolist() for name in ("b", "h", "d", "a", "support_plate", "fc", "rho", "f_u")), strict=True)
    )
    np.testing.assert_allclose(stm.solve(stm.Beam(**sample)).V_n, [bare(*row) for row in rows], rtol=1e-9)
    loop = least(lambda: [bare(*row) for row in rows]) / len(rows)
    one = stm.Beam(**{name: float(values[0]) for name, values in sample.items()})
    show("One `stm.solve`, over one bare `brentq`", least(lambda: stm.solve(one), number=2000) / loop, "×")
    small, large = stm.Beam(**fields(100_000)), stm.Beam(**fields(1_000_000))
    tenth, million = least(lambda: stm.solve(small)), least(lambda: stm.solve(large))
    show("A million beams, speed over a `brentq` loop", loop / (million / 1e6), "×")
    show("A million beams, time per beam over 100 000", million / tenth / 10, "×")
    steel = stm.Beam(**fields(100_000) | {"E": 2e5, "f_u": 500.0}, bar="steel", rho_v=0.003, rho_h=0.003)
    plain = least(lambda: stm.solve(steel))
    for code in CODES:
        show(f"`{code}` on an array, time over `hanoon`", least(partial(stm.solve, steel, code), repeat=3) / plain, "×")


def members() -> None:
    from members import cap, span

    def seconds(member: stm.Member, model: str | None = None) -> float:
        """For each combination, with the load factor and the polygons."""
        return least(lambda: stm.check(member, model).to_dict()) / len(member.cases)

    def loaded(count: int) -> stm.Member:
        places = np.random.default_rng(1).uniform(900, 14_700, count).tolist()
        return span(a=6000, loads=[stm.Load(x=x, P=6e5 / count, plate=100) for x in places])

    girder = stm.read_member(EXAMPLES / "transfer_girder.toml")
    show("The example transfer girder, for each combination, with its load factor", seconds(girder), " s")
    show("The same with too few stirrups", seconds(girder.replace(stirrups="2 x 8 mm @ 250 mm")), " s")
    show("The five-column cap, for each combination, with its load factor", seconds(cap(), "stm-aashto"), " s")
    show("The same with too few stirrups", seconds(cap().replace(stirrups="2 #3 @ 9 in"), "stm-aashto"), " s")
    show(
        "A span with 200 loads, over one with 20", seconds(loaded(200), "stm-csa") / seconds(loaded(20), "stm-csa"), "×"
    )


def design() -> None:
    """The seed differs from the one with which the search's constants were chosen."""
    from random_members import rectangular, wall
    from to_design import OUTLINES

    stm.design(rectangular(0, 0))  # To load the code.
    for title, make, count in (("rectangular members", rectangular, 100), ("walls with openings", wall, 40)):
        seconds = []
        passed = 0
        for number in range(count):
            start = time.perf_counter()
            outcome = stm.design(make(2026, number))
            seconds.append(time.perf_counter() - start)
            passed += outcome.member is not None and stm.check(outcome.member).verdict == "pass"
        show(f"`stm.design` of {count} random {title}, share that pass", 100 * passed / count, " %")
        show("The same, median time", float(np.median(seconds)), " s")
        show("The same, longest time", max(seconds), " s")
    for name, keys in OUTLINES.items():
        start = time.perf_counter()
        outcome = stm.design(keys)
        show(f"The {name}: {outcome.verdict}, in", time.perf_counter() - start, " s")


def write_spans(path: str, count: int, loads: str) -> None:
    """Random simple spans of ordinary proportions, for timing only. `loads` holds the headers of their loads."""
    uniform = np.random.default_rng(1).uniform
    header = "name,model,span,overhang,b,h,fc,bar,f_y,cover,stirrups,horizontal_bars,bottom_bars,bottom_centre"
    lines = [f"{header},bottom_layers,bottom_end,support_plate,self_weight,combination,a,load_plate,{loads}"]
    web = "2 x 16 mm @ 200 mm"
    for number in range(count):
        h = uniform(1200, 1800)
        span = h * uniform(2.2, 4)
        amounts = (uniform(200, 900) if name[0] == "P" else uniform(10, 60) for name in loads.split(","))
        lines.append(
            f"M{number},{list(CODES)[number % len(CODES)]},{span:.0f},600,500,{h:.0f},{uniform(30, 50):.0f},steel,420,"
            f"40,{web},{web},10 x 25 mm,110,2,hook,450,yes,1.2 D + 1.6 L,{span * uniform(0.3, 0.7):.0f},500,"
            + ",".join(f"{amount:.0f}" for amount in amounts)
        )
    Path(path).write_text("\n".join(lines) + "\n")


def project() -> None:
    """The memory is that of the largest process."""
    with tempfile.TemporaryDirectory() as folder:

        def run(count: int, loads: str) -> tuple[float, float]:
            write_spans(f"{folder}/spans.csv", count, loads)
            measured = child(*STM, "check", f"{folder}/spans.csv", "-o", f"{folder}/out.json", repeat=1)
            if sum("verdict" in row for row in json.loads(Path(folder, "out.json").read_text())) != count:
                sys.exit("A span has no verdict.")
            return measured

        seconds, memory = run(1000, "P_D,P_L")
        show(
            "`stm check` of 1000 simple spans, each with a column and its self-weight", seconds, f" s, {memory:.0f} MB"
        )
        show("The same, peak memory over that of 100 spans", memory / run(100, "P_D,P_L")[1], "×")
        show("The same 1000 spans with a uniform load too", run(1000, "P_D,P_L,w_D,w_L")[0], " s")


def limits() -> None:
    seconds, memory = child(sys.executable, __file__, "largest", repeat=1)
    show("A member with 50 supports, 500 loads and 100 combinations", seconds, f" s, {memory:.0f} MB")


def largest_member() -> stm.Member:
    """A member with as many supports, loads and combinations as the limits allow."""
    from members import span

    bars = stm.Chord(bars="10 x 25 mm", centre=100, layers=2, end="hook")
    places = np.random.default_rng(0).uniform(300, 289_700, 500).tolist()
    return span(
        length=290_000,
        top=bars,
        self_weight=True,
        supports=[stm.Support(x=x, plate=500, hold_down=True) for x in np.linspace(800, 289_200, 50).tolist()],
        loads=[stm.Load(x=x, P=1e5, plate=200, case="DL"[number % 2]) for number, x in enumerate(places)],
        combinations={f"c{number}": f"{1 + number / 200:.3f} D + {1.6 - number / 100:.2f} L" for number in range(100)},
    )


_EDIT = """async (fc) => {
    const input = document.querySelector('[data-path="fc"]'), answer = document.getElementById("answer");
    const start = performance.now();
    input.value = fc;
    input.dispatchEvent(new Event("input"));
    await new Promise((done) => new MutationObserver(() => answer.matches(".stale") || done())
        .observe(answer, { attributes: true }));
    if (document.getElementById("drawing").checkVisibility()) await document.getElementById("drawing").decode();
    await new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));
    return performance.now() - start;
}"""
_TIME_MOVES = """() => {
    window.moves = [];
    document.addEventListener("pointermove", () => (window.started = performance.now()), true);
    document.addEventListener("pointermove", () => {
        document.getElementById("canvas").getBBox();  // This lays the new drawing out.
        window.moves.push(performance.now() - window.started);
    });
}"""
_MEMBERS = ("Transfer girder", "Wall with an opening", "Corbel, US", "Pile cap", "Uniform load", "Continuous girder")


def page() -> None:
    from browsers import CHROMIUM, chromium, click, field, served, start_from, visit

    def time_edits(title: str) -> None:
        fc = float(field(shown, "fc").input_value().split()[0])
        times = [shown.evaluate(_EDIT, round(fc * (1 + step / 100), 2)) for step in range(1, 10)]
        show(f"The page, from an edit to the answer, median: {title}", float(np.median(times)), " ms")

    if CHROMIUM is None:
        sys.exit("The page's figures need chromium on PATH.")
    with served() as process, chromium() as browser:
        shown = visit(browser, process.address)
        for example in (*_MEMBERS, "GFRP beam"):
            start_from(shown, example)
            time_edits(example)
        start_from(shown, "Transfer girder")
        shown.evaluate(_TIME_MOVES)
        shown.locator("#canvas [data-part='load.1'] .reach").hover()
        shown.mouse.down()
        shown.mouse.move(1000, 300, steps=100)
        shown.mouse.up()
        slow_move = float(np.percentile(shown.evaluate("window.moves"), 95))
        show("The page, redrawing as the girder's load is dragged, 95th percentile", slow_move, " ms")
        for view in ("Truss", "Reinforcement"):
            click(shown, view)
            time_edits(f"Transfer girder, {view.lower()} view")


if __name__ == "__main__":
    sys.path.append(str(EXAMPLES.parent / "tests"))
    if sys.argv[1:] == ["million"]:
        stm.solve(stm.Beam(**fields(1_000_000)))
    elif sys.argv[1:] == ["largest"]:
        stm.check(largest_member(), "stm-aci318-19")
    else:
        compileall.compile_dir(Path(stm.__file__).parent, quiet=1)  # As an ordinary install does.
        print("| Measure | Result |\n|---|---|")
        for part in (commands, project, limits, tables, solver, members, design, page):
            if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
                part()
