import pytest

from calcspec.diagnostics import CalcError

SECTION = {"E": 2e11, "A": 1e-2, "I": 1e-4}
MEMBER = {"start": 1, "end": 2} | SECTION
LOAD = {"member": 1, "direction": "y", "w": -1e4}
ENDS = [{"x": 0, "y": 0}, {"x": 6, "y": 0}]
PIN = {"fix_x": True, "fix_y": True}


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"members": []}, "from 1 to 20,000 members"),
        ({"joints": []}, "there is no joint `1`"),
        ({"length": 0}, "`members`, row 1: the member has no length"),
        ({"member": {"end": 7}}, "`members`, row 1: there is no joint `7`"),
        ({"member": {"end": 1.5}}, "`end` must be a whole number"),
        ({"member": {"I": 0}}, "`I` must be above 0"),
        ({"member": {"E": float("inf")}}, "`E` must be a finite number"),
        ({"member": {"k_across": -1}}, "`k_across` cannot be negative"),
        ({"member": {"k_across": 1e40}}, "too large"),
        ({"members": [MEMBER, MEMBER | {"start": 2, "end": 1}]}, "rows 1, 2: more than one member joins"),
        ({"joints": [ENDS[0], ENDS[1] | {"id": 1}]}, "rows 1, 2: joint 1 is defined more than once"),
        ({"joints": [*ENDS, {"x": 3, "y": 0}]}, "row 3: joint 3 is loose"),
        ({"supports": [{"joint": 1} | PIN] * 2}, "joint 1 is supported more than once"),
        ({"supports": [{"joint": 0} | PIN]}, "there is no joint `0`"),
        ({"member_loads": []}, "no loads"),
        ({"member_loads": [LOAD | {"member": 2}]}, "there is no member `2`"),
        ({"member_loads": [LOAD | {"group": "frame"}]}, "either a `member` or a `group`"),
        ({"member_loads": [{"group": "fram", "direction": "y", "w": 1}]}, "did you mean `frame`"),
        ({"member_loads": [LOAD | {"direction": "down"}]}, "choose from x, y, along, across"),
        ({"member_loads": [LOAD | {"s_end": 6.1}]}, "does not lie on member 1"),
        ({"member_loads": [LOAD | {"s_start": 3, "s_end": 2}]}, "does not lie on member 1"),
        ({"member_loads": [LOAD | {"case": str(i)} for i in range(501)]}, "the limit is 500"),
        ({"combinations": [{"name": "c", "case": "wind"}]}, "there is no load case `wind`"),
        ({"combinations": [{"name": "load", "case": "load"}]}, "has the name of a load case"),
        ({"combinations": [{"name": "c", "case": "load"}] * 2}, "`c` has the case `load` more than once"),
        ({"envelopes": [{"name": "e", "case": "wind"}]}, "there is no case or combination `wind`"),
        ({"draw": "load, wind"}, "there is no case or combination `wind`"),
        ({"supports": [{"joint": 1} | PIN]}, "mechanism: joint 2, at (6 m, 0 m), is free to move in y"),
        ({"supports": [{"joint": 1} | PIN, {"joint": 2, "fix_x": True}]}, "joint 2, at (6 m, 0 m), is free"),
        ({"supports": [], "member": {"k_across": 1e7}}, "joint 1, at (0 m, 0 m), is free to move in x"),
        ({"supports": []}, "mechanism"),
        ({"member": {"hinge_end": True}, "joint_loads": [{"joint": 2, "M": 1}]}, "joint 2 is free to rotate"),
        ({"supports": [{"joint": 1} | PIN, {"joint": 2, "ky": 1e-9}]}, "nearly a mechanism"),
    ],
)
def test_bad_input_is_refused(each_solver, beam, changes, message):
    with pytest.raises(CalcError) as refusal:
        beam(**changes)
    assert message in str(refusal.value)


def test_three_hinges_in_a_sloping_line_are_a_mechanism_but_a_flat_arch_is_not(each_solver, solve):
    def arch(rise):
        return solve(
            joints=[{"x": 0, "y": 0}, {"x": 3, "y": 0.1 + rise}, {"x": 9, "y": 0.3}],
            members=[MEMBER | {"hinge_end": True}, MEMBER | {"start": 2, "end": 3}],
            supports=[{"joint": 1} | PIN, {"joint": 3} | PIN],
            joint_loads=[{"joint": 2, "Fy": -1e3}],
        )

    with pytest.raises(CalcError, match=r"joint 2, .* is free to move in y"):
        arch(0)
    assert arch(0.01).values["reactions"]["Rx"][0] == pytest.approx(1e3 * 3 * 6 / 9 / 0.01)


@pytest.mark.parametrize(
    "changes",
    [
        {"supports": [{"joint": 1} | PIN]},
        {"member": {"hinge_start": True}},
        {"joints": [ENDS[0], {"x": 0, "y": 6}]},
    ],
)
def test_a_frame_that_was_just_found_stable_does_not_vouch_for_another(beam, changes):
    sound = {"supports": [{"joint": 1, "fix_rotation": True} | PIN]} if "member" in changes else {}
    beam(**sound)
    with pytest.raises(CalcError, match="is a mechanism"):
        beam(**sound | changes)


def test_one_loose_arm_is_found_in_a_large_frame_even_if_unloaded(solve, box):
    frame = box(200, base=3e7)
    frame["joints"].append({"id": 999, "x": 300, "y": 5})
    frame["members"].append(MEMBER | {"start": 302, "end": 999, "hinge_start": True})
    with pytest.raises(CalcError, match=r"joint 999, .* is free to move in x"):
        solve(**frame, member_loads=[LOAD])


def test_doubtful_accuracy_is_a_warning(beam):
    solution = beam(supports=[{"joint": 1} | PIN, {"joint": 2, "ky": 1e-4}])
    assert "rounding" in solution.warnings[0].en
    assert solution.values["M"] == pytest.approx(45e3, rel=1e-4)
    assert not beam().warnings


def test_rounding_that_builds_up_over_many_short_members_is_not_passed_in_silence(solve):
    pieces = 600
    solution = solve(
        joints=[{"x": 6 * i / pieces, "y": 0} for i in range(pieces + 1)],
        members=[{"start": i, "end": i + 1} | SECTION for i in range(1, pieces + 1)],
        supports=[{"joint": 1, "fix_rotation": True} | PIN],
        joint_loads=[{"joint": pieces + 1, "Fy": 1}],
    )
    assert "rounding" in solution.warnings[0].en


def test_unconnected_joints_at_one_place_are_a_warning(solve):
    solution = solve(
        joints=[*ENDS, ENDS[1], {"x": 9, "y": 0}],
        members=[MEMBER, MEMBER | {"start": 3, "end": 4}],
        supports=[{"joint": joint, "fix_rotation": True} | PIN for joint in (1, 4)],
        member_loads=[LOAD],
    )
    assert solution.warnings[0].en.startswith("Joints 2, 3 share")
