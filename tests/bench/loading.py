"""Reading specs and tables."""

from measure import Bench, median, row


def language(bench: Bench) -> None:
    for flows in (100_000, 1_000_000):
        spec = bench.folder / "flat.tsn"
        body = "a -> b { cycle = 1s; duration = 100ns; }"
        spec.write_text(
            "host a, b; link a <-> b;\n" + "".join(f"flow f{i}: {body}\n" for i in range(flows))
        )
        row(f"check, {flows} flat flows", median([bench.tsnc("check", spec) for _ in range(3)]))
    tables(bench)


def tables(bench: Bench) -> None:
    network = "network { rate = 100Gbps; } host a, b; link a <-> b;\n"
    flows = [(f"f{i}", 100 * (1 + i % 2), 64 + i % 999) for i in range(100_000)]
    (bench.folder / "list.csv").write_text("Name;Talker;Listener;Cycle [ms];Size [B]\n" + "".join(
        f"{name};a;b;{cycle},0;{size}\n" for name, cycle, size in flows))
    texts = {
        "typed out": "".join(f"flow {name}: a -> b {{ cycle = {cycle}ms; size = {size}B; }}\n"
                             for name, cycle, size in flows),
        "from a table": """for row in table("list.csv") { flow name(row.name):
            row.talker -> row.listener { cycle = row.cycle; size = row.size; } }""",
    }
    for way, text in texts.items():
        spec = bench.folder / "list.tsn"
        spec.write_text(network + text)
        row(f"check, 100000 flows {way}", median([bench.tsnc("check", spec) for _ in range(5)]))
