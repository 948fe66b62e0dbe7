"""What people type and paste into the window, and what it says of a blank picture."""
from conftest import eventually
from window import QUICK, center_of, viewer


def test_one_click_fixes_a_blank_picture(display):
    with viewer(display, "buddhabrot", *QUICK, "--formula", "c*z*(1-z)") as window:
        eventually(lambda: "fixed point" in window.fact("advice"), "the warning")
        window.settle()
        window.click("Apply the advice")
        scene = window.wait_for_scene(lambda scene: scene["orbit"]["start"] == "0.5", "the new start")
        assert scene["sampling"]["region"][2] > 3
        eventually(lambda: window.fact("advice") == "" and window.picture().mean() > 5, "the picture")
        window.keys("ctrl+z")
        eventually(lambda: "fixed point" in window.fact("advice"), "the warning again")
        window.settle()
        window.click("Dismiss")
        assert window.fact("advice") == ""


def test_a_blank_close_view_gets_advice_long_before_its_samples_are_done(display):
    with viewer(display, "zoom", "--backend", "cpu", "--samples", "1e15", "--formula", "z^2 + c + 9") as window:
        eventually(lambda: window.fact("advice"), "the warning")
        assert 0 < float(window.fact("progress").split()[2]) < 0.01


def test_a_named_formula_comes_framed_and_a_key_fits_again(display):
    with viewer(display, "mandelbrot", *QUICK) as window:
        window.click("fractal")
        window.click("fractal/Newton")
        framed = window.wait_for_scene(lambda scene: scene["orbit"]["converge"] > 0, "Newton's method")
        assert framed["orbit"]["start"] == "c" and 2 < framed["view"]["span"] < 5
        window.pan()
        window.wait_for_scene(lambda scene: scene["view"] != framed["view"], "the pan")
        window.keys("a")
        window.wait_for_scene(lambda scene: scene == framed, "the fit")


def test_a_box_takes_a_pair_and_refuses_a_decimal_comma(display):
    with viewer(display, *QUICK) as window:
        window.type_into("coefficients.p/real", "0.25 -0.125")
        window.wait_for_scene(lambda scene: scene["coefficients"]["p"] == "0.25-0.125i", "the pair")
        window.type_into("coefficients.p/imaginary", "0,5")
        assert "two ways" in window.fact("typing problem")
        window.do(["key", "ctrl+a"], ["type", "1/2"], ["key", "Return"])
        window.wait_for_scene(lambda scene: scene["coefficients"]["p"] == "0.25+0.5i", "the one part")


def test_a_pasted_place_moves_the_view(display):
    with viewer(display, *QUICK) as window:
        window.do(["mousemove", *window.find("coefficients.p/real")], ["keydown", "ctrl"], ["mousedown", 1], ["mouseup", 1], ["keyup", "ctrl"])
        window.do(["type", "(0.285, 0.01)"])
        window.keys("ctrl+a", "ctrl+c", "Escape", "ctrl+v")
        scene = window.wait_for_scene(lambda scene: center_of(scene) == 0.285 + 0.01j, "the place")
        assert scene["coefficients"]["p"] == 0.3
