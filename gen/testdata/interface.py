"""Use a generated package, in the current folder, as a user of seaweed would."""

import sys
import unittest

sys.path.insert(0, ".")
import post_manoeuvre as pm

DV = [1.5, -0.7]
MU = [0.58, 0.3, -0.2, 0.59]
SIGMA = [[0.05, 0.03, -0.02, 0.04], [0.03, 0.2, 0.05, -0.09], [-0.02, 0.05, 0.2, 0.08], [0.04, -0.09, 0.08, 0.23]]


class Interface(unittest.TestCase):
    def test_lists(self):
        self.assertAlmostEqual(pm.moment_0300(delta_v=DV, mu=tuple(MU), sigma=SIGMA), -1.0529117)

    def test_arrays(self):
        try:
            import numpy as np
        except ImportError:
            self.skipTest("NumPy is not installed")
        self.assertEqual(pm.moment_0300(np.array(DV), np.array(MU), np.array(SIGMA)), pm.moment_0300(DV, MU, SIGMA))
        self.assertEqual(pm.moment_2000(np.array([1, 2]), np.array([2**40, 0, 0, 0]), np.eye(4, dtype=int)), 2.0**80)
        self.assertIs(pm.moment(np.array([0, 3, 0, 0])), pm.moment_0300)

    def test_orders(self):
        self.assertEqual(pm.orders[:6], [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1], [2, 0, 0, 0], [1, 1, 0, 0]])
        self.assertEqual(len(pm.orders), 15)

    def test_look_ups(self):
        self.assertIs(pm.moment([0, 3, 0, 0]), pm.moment_0300)
        self.assertIs(pm.latex((0, 3, 0, 0)), pm.latex_0300)
        self.assertEqual(pm.get_orders_n(3, pm.orders, "python"), {(0, 3, 0, 0): pm.moment_0300})
        self.assertEqual(pm.get_orders_n(1, [[0, 1, 0, 0], [0, 2, 0, 0]], "latex"), {(0, 1, 0, 0): pm.latex_0100})

    def test_latex(self):
        self.assertIn(r"\mathbb{E}[(\dot{\beta}^+)^{3}] =", pm.latex_0300())

    def test_mistakes(self):
        self.assertRaises(KeyError, pm.moment, [9, 0, 0, 0])
        self.assertRaises(ValueError, pm.get_orders_n, 1, pm.orders, "c")
        self.assertRaisesRegex(ValueError, "delta_v", pm.moment_1000, MU, DV, SIGMA)
        self.assertRaisesRegex(ValueError, "sigma", pm.moment_1000, DV, MU, MU)


unittest.main()
