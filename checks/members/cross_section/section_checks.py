"""6.2: the cross-section at every row."""

import numpy as np

from checks.core.arrays import Bools, Floats
from checks.core.sheet import Rule, Sheet
from checks.core.stations import Stations
from checks.en1993_1_1 import cross_section as clauses
from checks.members.batch import Batch
from checks.members.cross_section.section_interaction import enter_interaction
from checks.members.families import CIRCULAR, FLANGED, OPEN
from checks.members.outcome import UTILISATION, Quantity, Verdicts
from checks.members.plated import PlateEffects

_FORCE = Rule(source="force table")
_ROUND_OFF = 1e-3  # of the elastic moment: less does not decide which side is compressed


def signed(sheet: Sheet, stem: str, unit: str, hogging: Bools | None) -> str:
    """The symbol of the line `stem` + or `stem` -, as the moment's sign asks."""
    if hogging is None:
        return f"{stem}+"
    sheet.compute(f"{stem}±", Rule(f"{{{stem}-}}", where=hogging, source="My < 0"), f"{{{stem}+}}", unit=unit)
    return f"{stem}±"


def enter_area(sheet: Sheet, symbol: str, section_class: str) -> None:
    """A by Table 6.7."""
    slender = Rule("{Aeff}", "6.2.2.5", sheet[section_class] > 3, after=(section_class,))
    sheet.compute(symbol, slender, Rule("{A}", after=(section_class,)), unit="mm²")


def enter_modulus(batch: Batch, sheet: Sheet, symbol: str, axis: str, section_class: str, effective: str) -> Bools:
    """W by Table 6.7. Returns where it is the plastic one."""
    classes = sheet[section_class]
    plastic = (classes < 3) & batch.plastic
    shown = (section_class,)
    rules = (
        Rule(f"{{Wpl,{axis}}}", "eq. (6.13)", plastic, after=shown),
        Rule(f"{{{effective}}}", "eq. (6.15)", classes > 3, after=shown),
        Rule(f"{{Wel,{axis}}}", "eq. (6.14)", after=shown),
    )
    sheet.compute(symbol, *rules, unit="mm³")
    return plastic


def enter_minor_modulus(batch: Batch, sheet: Sheet) -> None:
    sheet.compute("class about z", "max({class}, {class Mz})")
    enter_modulus(batch, sheet, "Wz", "z", "class about z", "Weff,z")


def is_asymmetric(batch: Batch) -> bool:
    """Whether the sign of My matters."""
    return batch.family in ("mono", "tee", "box", "twin")


def enter_axial_resistances(batch: Batch) -> None:
    """Compression alone has a class of its own, whatever moments come with it."""
    sheet = batch.sheet
    sheet.compute("fyd", "{fy} / {γM0}", unit="MPa")
    sheet.compute("Npl,Rd", "{A} × {fyd}", unit="N", clause="eq. (6.6)")
    enter_area(sheet, "Ac", "class N")
    sheet.compute("Nc,Rd", "{Ac} × {fyd}", unit="N", clause="6.2.4(2)")


class SectionChecks:
    """Adds the cross-section checks to `verdicts`. `sheet` then has a row for each row of `stations`."""

    def __init__(self, batch: Batch, stations: Stations, plates: PlateEffects, verdicts: Verdicts) -> None:
        self._batch, self._stations, self._verdicts = batch, stations, verdicts
        self.sheet = sheet = batch.sheet.spread(stations.owner)
        N, Vy, Vz, Mx, My, Mz = stations.forces
        sheet.let("Nt,Ed", np.maximum(N, 0), "N", _FORCE)
        sheet.let("Nc,Ed", sheet["Nt,Ed"] - N, "N", _FORCE)
        for symbol, force in (("Vy,Ed", Vy), ("Vz,Ed", Vz), ("TEd", Mx), ("My,Ed", My), ("Mz,Ed", Mz)):
            sheet.let(symbol, np.abs(force), "N" if symbol[0] == "V" else "Nmm", _FORCE)
        self._unloaded = ~np.logical_or.reduceat(stations.forces.any(axis=0), stations.places.first)

        hogging = My < -_ROUND_OFF * sheet["Wel,y"] * sheet["fy"] if is_asymmetric(batch) else None
        self._classify(hogging)
        self.lag = self._moduli(hogging, plates)
        self._ratio("tension", "6.2.3", "Nt,Ed", "Npl,Rd", "N")
        self._ratio("compression", "6.2.4", "Nc,Ed", "Nc,Rd", "N")
        self._ratio("bending_y", "6.2.5", "My,Ed", "Mc,y,Rd", "Nmm")
        self._ratio("bending_z", "6.2.5", "Mz,Ed", "Mc,z,Rd", "Nmm")
        twisted = sheet.compute("τt/τRd", "{TEd} / {TRd}", clause="6.2.7") > 0
        self._shear("y", twisted)
        self._shear("z", twisted)
        self._ratio("torsion", "6.2.7", "TEd", "TRd", "Nmm")
        enter_interaction(batch, sheet, {"y": plates.slender_y, "z": plates.slender_z})
        clause = "6.2.9" if batch.method.basis == "plastic" else "6.2.1(5)"
        everyone = np.ones(batch.sheet.size, dtype=bool)
        verdicts.add("section_interaction", clause, sheet, stations.places, stations.x.take, also=everyone)

    def _classify(self, hogging: Bools | None) -> None:
        sheet, family = self.sheet, self._batch.family
        bending = signed(sheet, "class My", "-", hogging)
        if family not in FLANGED:
            sheet.compute("class", f"{{{bending}}}")
            return
        force = "Nc,Ed"
        if family not in ("I", "mono", "tee"):
            force, source = "Nc,web", "the axial force that would stress a web as N and Mz do"
            sheet.compute(force, "{Nc,Ed} + {A} × {Mz,Ed} / {Wel,z}", unit="N", source=source)
        limits = [signed(sheet, f"N{k}", "N", hogging) for k in (1, 2, 3)]
        combined = np.ones(sheet.size)
        for limit in limits:
            combined += sheet[force] > sheet[limit]
        source = "one more than the number of limits passed"
        rules = (
            Rule("", "Table 5.2", sheet[force] > 0, source, (force, *limits)),
            Rule(source="there is no compression"),
        )
        sheet.let("class under N", combined, "-", *rules)
        sheet.compute("class", f"max({{{bending}}}, {{class under N}})", clause="5.5.2(6)")

    def _moduli(self, hogging: Bools | None, plates: PlateEffects) -> tuple[Floats, Floats] | None:
        """Returns Wy without and with shear lag, if that changes any."""
        batch, sheet = self._batch, self.sheet
        plastic = enter_modulus(batch, sheet, "Wy", "y", "class", signed(sheet, "Weff,y", "mm³", hogging))
        enter_minor_modulus(batch, sheet)
        full, W = sheet["Wy"], plates.modulus_y(sheet["Wy"], plastic)
        if hogging is not None:
            W = np.where(hogging == (self._stations.forces[4] < 0), W, full)
        sheet.let("Wy,lag", W, "mm³", Rule("", "EN 1993-1-5 3.3", detail=plates.modulus_details))
        lagged = full != W
        with_lag = Rule("{Wy,lag} × {fyd}", "6.2.5(2)", lagged, after=("class",))
        sheet.compute("Mc,y,Rd", with_lag, "{Wy} × {fyd}", unit="Nmm", clause="6.2.5(2)")
        sheet.compute("Mc,z,Rd", "{Wz} × {fyd}", unit="Nmm", clause="6.2.5(2)")
        return (full, W) if lagged.any() else None

    def _ratio(self, check_id: str, clause: str, demand: str, resistance: str, unit: str) -> None:
        self.sheet.compute(UTILISATION, f"{{{demand}}} / {{{resistance}}}", clause=clause)
        self._add(check_id, clause, Quantity(demand, resistance, unit))

    def _add(self, check_id: str, clause: str, quantity: Quantity) -> None:
        s = self._stations
        self._verdicts.add(check_id, clause, self.sheet, s.places, s.x.take, quantity, self._unloaded)

    def _shear(self, axis: str, twisted: Bools) -> None:
        """Enters the utilisation as "vy" or "vz". A solid or circular section takes the resultant of both shears."""
        sheet, family = self.sheet, self._batch.family
        demand, plain = f"V{axis},Ed", f"Vc,{axis},Rd"
        applies = sheet[demand] > 0
        if family in (*CIRCULAR, "flat"):
            demand = "VEd"
            sheet.compute(demand, "√({Vy,Ed}² + {Vz,Ed}²)", unit="N")
        v, ratio = sheet[demand] / sheet[plain] * applies, f"{{{demand}}} / {{{plain}}}"
        resistance, rules = sheet[plain], [Rule("0", where=~applies), Rule(ratio, "6.2.6(1)")]
        if (twisted := twisted & applies).any():
            t = sheet["τt/τRd"]
            if family in OPEN and self._batch.plastic:
                v, spent, clause = clauses.open_shear_with_torsion(v, t), v**2 + t / 1.25 > 1, "eq. (6.26)"
                formulas = f"√(({ratio})² + {{τt/τRd}} / 1.25)", f"{ratio} / √(1 - {{τt/τRd}} / 1.25)"
            else:
                v, spent, clause = clauses.closed_shear_with_torsion(v, t), v + t > 1, "eq. (6.28)"
                formulas = f"{ratio} + {{τt/τRd}}", f"{ratio} / (1 - {{τt/τRd}})"
            v *= applies
            resistance = np.where(twisted, sheet[demand] / v, resistance)
            rules[1:1] = Rule(formulas[0], clause, twisted & spent, "rearranged"), Rule(formulas[1], clause, twisted)
        sheet.let(f"v{axis}", v, "-", *rules)
        sheet.compute(UTILISATION, f"{{v{axis}}}", clause="6.2.6(1)")
        sheet.let("VT,Rd", resistance, "N")
        self._add(f"shear_{axis}", "6.2.6", Quantity(demand, "VT,Rd", "N"))

    def compressed_class(self) -> Floats:
        """For each member, the worst class of the rows that compress any fibre; 1 if none does."""
        sheet = self.sheet
        about_y, about_z = sheet["My,Ed"] / sheet["Wel,y"], sheet["Mz,Ed"] / sheet["Wel,z"]
        classes = np.where(about_z > about_y, sheet["class about z"], sheet["class"])
        compressed = about_y + about_z >= sheet["Nt,Ed"] / sheet["A"]
        return np.maximum(np.maximum.reduceat(classes * compressed, self._stations.places.first), 1)
