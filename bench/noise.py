"""Two-qubit gates on ibm_marrakesh's layout after transpiling, at the paper's depths."""

from regrid.devices import sampler

import regrid

LAYERS = {"case9": 1, "case14": 1, "case24": 2, "case30": 2, "case39": 4, "case57": 4}


def main() -> None:
    device = sampler("aer:FakeMarrakesh")

    def count(model: regrid.Model) -> str:
        try:
            return str(device.transpile(model.circuit).two_qubit_gates)
        except regrid.ResourceError:
            return f"too wide ({2 * model.to_dict()['two_qubit_gates']} before routing)"

    for case, layers in LAYERS.items():
        paper = count(regrid.encode(case, layers=layers, encoding="paper"))
        one_hot, wall = (
            count(regrid.encode(case, layers=layers, domain_wall=choice))
            for choice in (False, True)
        )
        print(f"{case}: paper {paper}, compact {one_hot}, with domain walls {wall}", flush=True)


if __name__ == "__main__":
    main()
