import itertools

import numpy as np
import pytest
from commpy.modulation import Modem, max_log_approx, mimo_ml
from problems import noise, structured

import ilsq
from ilsq.mimo import detect, llr, modulate


def all_bits(width):
    return np.array(list(itertools.product([0, 1], repeat=width)))


def symbols_of_3gpp(bits):
    """The nested formulas of TS 38.211, 5.1.3 to 5.1.7."""
    signs, depth = 1 - 2 * bits, bits.shape[-1] // 2
    parts = signs[..., -2:]
    for level in range(1, depth):
        parts = signs[..., -2 * level - 2 : -2 * level] * (2**level - parts)
    return parts @ [1, 1j] / np.sqrt({1: 2, 2: 10, 3: 42, 4: 170, 5: 682}[depth])


def link(seed, problems, m, n, order, variance=0.2):
    rng = np.random.default_rng(seed)
    h, bits = (
        noise(rng, (problems, m, n), True),
        rng.integers(0, 2, (problems, n, order.bit_length() - 1)),
    )
    y = (h @ symbols_of_3gpp(bits)[..., None])[..., 0]
    return h, y + np.sqrt(variance / 2) * noise(rng, y.shape, True)


def enumerated(h, y, order, mapping=symbols_of_3gpp):
    """Each problem's least cost, the bits that have it, and each bit's gap in cost."""
    n, width = h.shape[-1], order.bit_length() - 1
    bits = all_bits(n * width)
    costs = (abs(y[..., None] - h @ mapping(bits.reshape(-1, n, width)).T) ** 2).sum(axis=-2)
    gaps = [costs[:, it == 1].min(axis=1) - costs[:, it == 0].min(axis=1) for it in bits.T]
    best = bits[costs.argmin(axis=1)]
    return costs.min(axis=1), best.reshape(-1, n, width), np.transpose(gaps).reshape(-1, n, width)


@pytest.mark.parametrize("width", [2, 4, 6, 8, 10])
def test_the_symbols_are_3gpps(width):
    symbols = modulate(all_bits(width), 2**width)
    np.testing.assert_allclose(symbols, symbols_of_3gpp(all_bits(width)))
    assert np.mean(abs(symbols) ** 2) == pytest.approx(1)


SIZES = [(4, 4, 4), (3, 3, 16), (5, 2, 64), (2, 3, 16), (1, 2, 4), (2, 1, 256), (1, 1, 1024)]


@pytest.mark.parametrize(("m", "n", "order"), SIZES)
@pytest.mark.parametrize("is_shared", [False, True])
def test_hard_and_soft_output_agree_with_brute_force(m, n, order, is_shared):
    h, y = link(order, 50, m, n, order)
    h = h[0] if is_shared else h
    _, bits, gaps = enumerated(h, y, order)
    found = detect(h, y, order)
    assert found.outcome is ilsq.Outcome.OK and found.outcomes.tolist() == ["ok"] * 50
    assert np.array_equal(found.bits, bits)
    np.testing.assert_allclose(found.symbols, symbols_of_3gpp(bits))
    for variance, clip in itertools.product([0.2, np.linspace(0.1, 3, 50)], [np.inf, 2, 0]):
        expected = (gaps / np.reshape(variance, (-1, 1, 1))).clip(-clip, clip)
        np.testing.assert_allclose(llr(h, y, order, variance, clip).llr, expected, 1e-7, 1e-9)


@pytest.mark.parametrize(("n", "order"), [(3, 4), (2, 16)])
def test_commpy_agrees(n, order):
    points = symbols_of_3gpp(all_bits(order.bit_length() - 1))
    modem = Modem(points, reorder_as_gray=False)
    every = np.transpose(list(itertools.product(points, repeat=n)))
    h, y = link(1, 8, n, n, order)
    hard, soft = detect(h, y, order), llr(h, y, order, 0.2)
    for k in range(8):
        symbols = mimo_ml(y[k], h[k], points)
        np.testing.assert_allclose(hard.symbols[k], symbols)
        assert np.array_equal(hard.bits[k].ravel(), modem.demodulate(symbols, "hard"))
        # CommPy's variance is that of one real part.
        theirs = max_log_approx(y[k], h[k], 0.1, every, lambda it: modem.demodulate(it, "hard"))
        np.testing.assert_allclose(soft.llr[k].ravel(), theirs, 1e-7)


@pytest.mark.parametrize("family", structured)
def test_structured_channels(family):
    h, y = structured[family](np.random.default_rng(2), 40, True)
    least, _, gaps = enumerated(h, y, 16)
    floor = 1e-9 * least.max()
    misfits = (abs(y[..., None] - h @ detect(h, y, 16).symbols[..., None]) ** 2).sum(axis=(1, 2))
    np.testing.assert_allclose(misfits, least, 1e-7, floor)
    np.testing.assert_allclose(llr(h, y, 16, 1).llr, gaps, 1e-7, floor)


@pytest.mark.parametrize("variance", [1e-12, 1e-20, 1e-300])
def test_a_variance_far_below_the_residual_gives_the_clip(variance):
    h, y = link(8, 70, 3, 2, 16)
    expected = 8 * np.sign(enumerated(h, y, 16)[2])
    assert np.array_equal(llr(h, y, 16, variance, 8).llr, expected)
    assert np.array_equal(llr(h[0], y[0], 16, variance, 8).llr, expected[0])


def test_other_labels_and_another_scale():
    def natural(bits):
        return (4 * bits[..., :2] + 2 * bits[..., 2:] - 3) @ [1, 1j]

    own = {"labels": range(4), "scale": 1}
    assert np.array_equal(modulate(all_bits(4), 16, **own), natural(all_bits(4)))
    h, y = link(3, 20, 2, 2, 16)
    _, bits, gaps = enumerated(h, 3 * y, 16, natural)
    assert np.array_equal(detect(h, 3 * y, 16, **own).bits, bits)
    np.testing.assert_allclose(llr(h, 3 * y, 16, 1, **own).llr, gaps, 1e-7)


def test_the_leading_axes_are_kept():
    h, y = link(4, 6, 3, 2, 16)
    whole = llr(h, y, 16, 0.5).llr
    np.testing.assert_allclose(llr(h[2], y[2], 16, 0.5).llr, whole[2])
    np.testing.assert_allclose(llr(h, y[..., None], 16, 0.5).llr, whole)
    crossed = llr(h[:, None], y, 16, np.full((6, 1), 0.5)).llr
    np.testing.assert_allclose(crossed[range(6), range(6)], whole)
    assert detect(h[0], y[0], 16).bits.shape == (2, 4)
    assert detect(h[0], y[:1], 16).symbols.shape == (1, 2)
    assert detect(h[:0], y[:0], 16).bits.shape == llr(h[0], y[:0], 16, []).llr.shape == (0, 2, 4)
    assert llr(h[:0, None], y[:2], 16, [1, -1]).llr.shape == (0, 2, 2, 4)
    assert detect([1, 2], [-1, -2 + 1j], 4).bits.tolist() == [[1, 0]]


@pytest.mark.parametrize("n", [1, 2])
def test_one_receive_antenna_takes_columns_too(n):
    rng = np.random.default_rng(7)
    h, bits = noise(rng, (6, 1, n), True), rng.integers(0, 2, (6, n, 2))
    y = h @ modulate(bits, 4)[..., None]
    assert np.array_equal(detect(h, y, 4).bits, bits)
    assert np.array_equal(llr(h, y, 4, np.ones(6)).llr < 0, bits)


def test_a_refused_problem_is_marked_and_spoils_no_other():
    h, y = link(5, 40, 2, 2, 16)
    variance, is_good = np.ones(40), np.arange(40) > 1
    hard, soft = detect(h, y, 16), llr(h, y, 16, variance, 5)
    h[0, 1, 1], y[1, 0], variance[2] = np.inf, np.nan, np.nan
    with pytest.warns(ilsq.UnprovedWarning, match=r"\[0\]: h has an entry") as caught:
        found, ratios = detect(h, y, 16), llr(h, y, 16, variance, 5)
    assert [it.filename for it in caught] == [__file__] * 2
    assert found.outcome == ratios.outcome == "not_all_ok"
    assert np.array_equal(found.outcomes == "ok", is_good)
    assert np.isnan(found.symbols[:2]).all() and (found.bits[:2] == -1).all()
    assert np.array_equal(found.bits[2:], hard.bits[2:])
    assert ratios.outcomes[:4].tolist() == ["not_finite", "not_finite", "bad_parameter", "ok"]
    assert np.isnan(ratios.llr[:3]).all()
    np.testing.assert_allclose(ratios.llr[3:], soft.llr[3:])


def test_an_unproved_problem_warns():
    h, y = link(6, 1, 12, 12, 64, 3)
    with pytest.warns(ilsq.UnprovedWarning, match="node limit") as caught:
        hard, soft = detect(h[0], y[0], 64, node_limit=30), llr(h[0], y[0], 64, 3, node_limit=30)
    assert hard.outcome == soft.outcome == "node_limit"
    assert [it.filename for it in caught] == [__file__] * 2


H, Y = np.eye(2), np.ones((3, 2))
REFUSALS = [
    ("^order must be one of", lambda: detect(H, Y, 8)),
    ("^h has an entry", lambda: detect(H * np.nan, Y, 4)),
    ("^y has an entry", lambda: llr(H, [0, np.inf], 4, 1)),
    ("^y must have 2", lambda: detect(H, Y.T, 4)),
    ("do not broadcast", lambda: detect([H, H], Y, 4)),
    ("^noise_variance must be positive", lambda: llr(H, Y, 4, 0)),
    ("^noise_variance must be one number", lambda: llr(H, Y, 4, [1, 1])),
    ("^clip must", lambda: llr(H, Y, 4, 1, np.nan)),
    ("^labels must hold", lambda: detect(H, Y, 16, labels=[0, 1, 1, 3])),
    ("^scale must", lambda: detect(H, Y, 16, scale=0)),
    ("^bits must have 4", lambda: modulate([0, 1], 16)),
    ("^bits must be 0 or 1", lambda: modulate([0, -1], 4)),
]


@pytest.mark.parametrize(("message", "call"), REFUSALS)
def test_bad_input_is_refused_by_name(message, call):
    with pytest.raises(ilsq.InputError, match=message):
        call()
