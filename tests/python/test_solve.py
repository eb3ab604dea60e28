"""sdcdae.solve against known solutions and against the conventions of SciPy's solve_ivp."""

import os
import signal
import sys
import threading
import tracemalloc
import unittest

import numpy as np
import scipy.sparse
from numpy.testing import assert_allclose, assert_array_equal
from scipy.integrate import solve_ivp

import sdcdae

TIGHT = {"rtol": 1e-9, "atol": 1e-9}


def decay(t, y):
    return -y


def swing(t, y):
    return [y[1], -y[0]]


def circle_f(t, y, z):
    return z


def circle_g(t, y, z):
    """With circle_f, from y = 0: y = sin t and z = cos t."""
    return z**3 + z - np.cos(t) ** 3 - np.cos(t) + y - np.sin(t)


def event(function, **attributes):
    function.__dict__.update(attributes)
    return function


class Solutions(unittest.TestCase):
    def test_the_result_is_laid_out_as_scipys(self):
        for t_span, t_eval in (((0, 2), [0, 0.5, 2]), ((2, 0), [1.5, 0.1]), ((0, 2), [])):
            ours = sdcdae.solve(swing, t_span, [0, 1], t_eval=t_eval, **TIGHT)
            theirs = solve_ivp(swing, t_span, [0, 1], t_eval=t_eval, rtol=1e-11, atol=1e-11)
            assert_array_equal(ours.t, t_eval)
            assert_allclose(ours.y, np.reshape(theirs.y, (2, len(t_eval))), atol=1e-8)
            self.assertEqual(ours.z.shape, (0, len(t_eval)))
            self.assertEqual((ours.status, ours.success), (0, True))
            self.assertEqual((ours.sol, ours.t_events, ours.y_events), (None, None, None))

    def test_every_method_solves_a_dae_from_a_guess(self):
        for options in ({}, {"method": "SDC_C"}, {"method": "si-sdc", "nodes": 4},
                        {"preconditioner": "min-sr-s"}, {"nodes": 5}, {"nonstiff": True}):
            found = sdcdae.solve(circle_f, (0, 5), 0, circle_g, 3, **TIGHT, **options)
            self.assertEqual((found.t[0], found.t[-1]), (0, 5))
            assert_allclose(found.y[0], np.sin(found.t), atol=1e-7)
            assert_allclose(found.z[0], np.cos(found.t), atol=1e-7)

    def test_the_options_reach_the_solver(self):
        def steps(**options):
            return np.diff(sdcdae.solve(swing, (0, 10), [0, 1], **options).t)

        self.assertLessEqual(steps(max_step=0.1).max(), 0.1 + 1e-14)
        self.assertEqual(steps(first_step=1e-3)[0], 1e-3)
        self.assertGreater(steps(nodes=2).size, 2 * steps(nodes=6).size)
        self.assertGreater(steps(rtol=[1e-3, 1e-11], atol=[1, 1e-11]).size, steps().size)
        self.assertIn(1.234, sdcdae.solve(decay, (0, 2), 1, breakpoints=[1.234]).t)

    def test_an_empty_span_gives_the_start(self):
        found = sdcdae.solve(circle_f, (0, 0), 0, circle_g, 3, dense_output=True)
        assert_allclose([found.y[0, 0], found.z[0, 0], *found.sol(0)], [0, 1, 0, 1], atol=1e-9)

    def test_dense_output_is_within_the_tolerance(self):
        for end, method in ((5, "fast"), (5, "sdc-c"), (-1, "fast")):
            found = sdcdae.solve(circle_f, (0, end), 0, circle_g, 1, dense_output=True,
                                 method=method, **TIGHT)
            times = np.linspace(0, end, 501)
            assert_allclose(found.sol(times), [np.sin(times), np.cos(times)], atol=2e-8)
            assert_allclose(found.sol(found.t), np.vstack([found.y, found.z]), atol=1e-12)
            self.assertEqual(found.sol(0.5).shape, (2,))

    def test_dense_output_follows_a_jump_of_z_at_a_breakpoint(self):
        found = sdcdae.solve(circle_f, (0, 2), 0, lambda t, y, z: z - (t > 1), 0,
                             breakpoints=1, dense_output=True)
        assert_allclose(found.sol([0.999, 1.001, 1.5]), [[0, 0.001, 0.5], [0, 1, 1]], atol=1e-9)

    def test_events_are_scipys(self):
        events = [event(lambda t, y: y[0] - 0.5, direction=-2),
                  event(lambda t, y: y[1], terminal=3),
                  lambda t, y: 1.0]
        ours = sdcdae.solve(swing, (0, 20), [0, 1], events=events, dense_output=True, **TIGHT)
        assert_allclose(ours.t_events[0], [5 * np.pi / 6], atol=1e-7)
        assert_allclose(ours.t_events[1], np.pi * np.array([0.5, 1.5, 2.5]), atol=1e-7)
        assert_allclose(ours.y_events[1], [[1, 0], [-1, 0], [1, 0]], atol=1e-7)
        self.assertEqual(ours.y_events[2].shape, (0, 2))
        self.assertEqual((ours.status, ours.success, ours.t[-1]), (1, True, ours.t_events[1][-1]))
        times = np.linspace(0, ours.t[-1], 200)
        assert_allclose(ours.sol(times)[0], np.sin(times), atol=1e-7)

    def test_an_event_in_z_ends_the_output(self):
        stop = event(lambda t, y, z: z, terminal=True)
        found = sdcdae.solve(circle_f, (0, 5), 0, circle_g, 1, t_eval=[1, 1.5, 1.6], events=stop,
                             **TIGHT)
        assert_array_equal(found.t, [1, 1.5])
        assert_allclose([found.t_events[0][0], found.z_events[0][0, 0]], [np.pi / 2, 0], atol=1e-7)

    def test_args_go_to_every_function(self):
        found = sdcdae.solve(lambda t, y, z, k: k * z, (0, 1), 1, lambda t, y, z, k: z + y, 0,
                             args=(2,), jac=lambda t, y, z, k: [[0, k], [1, 1]],
                             events=lambda t, y, z, k: y[0] - 1 / k, **TIGHT)
        assert_allclose([found.y[0, -1], *found.t_events[0]], [np.exp(-2), np.log(2) / 2],
                        atol=1e-8)

    def test_bounds_hold_for_the_arguments_too(self):
        def drain(t, y):
            self.assertGreaterEqual(y[0], 0)
            return -np.sqrt(y)

        found = sdcdae.solve(drain, (0, 3), 1, t_eval=[1, 3], bounds=(0, None), **TIGHT)
        assert_allclose(found.y[0], [0.25, 0], atol=1e-7)

    def test_any_form_of_real_numbers_may_be_returned(self):
        for form in (list, tuple, np.array, lambda v: np.array(v[::-1])[::-1],
                     lambda v: np.array(v, dtype=">f8"), lambda v: [int(v[0]), np.float32(v[1])]):
            found = sdcdae.solve(lambda t, y: form([1.0, 2.0]), (0, 1), [0, 0])
            assert_allclose(found.y[:, -1], [1, 2])
        assert_allclose(sdcdae.solve(lambda t, y: 2, (0, 1), 0).y[0, -1], 2)

    def test_a_function_may_keep_or_change_its_arguments(self):
        kept = []

        def careless(t, y):
            kept.append((y[:], y[0]))
            return -y

        def destructive(t, y):
            y *= -1
            return y

        for f in (careless, destructive):
            assert_allclose(sdcdae.solve(f, (0, 1), 1, **TIGHT).y[0, -1], np.exp(-1), atol=1e-8)
        self.assertTrue(all(view[0] == value for view, value in kept))

    def test_runs_leave_nothing_behind(self):
        def run():
            sdcdae.solve(circle_f, (0, 2), 0, circle_g, 1, events=lambda t, y, z: z,
                         jac=lambda t, y, z: scipy.sparse.csr_matrix([[0, 1], [1, 3 * z[0]**2+1]]))

        run()
        references = sys.getrefcount(circle_f)
        tracemalloc.start()
        for _ in range(30):
            run()
        self.assertLess(tracemalloc.get_traced_memory()[0], 100_000)
        tracemalloc.stop()
        self.assertEqual(sys.getrefcount(circle_f), references)


class ImplicitForms(unittest.TestCase):
    """A capacitor between two resistors, whose voltage v obeys 2 v' = cos t - v."""

    MASS = np.array([[1.0, -1], [-1, 1]])

    @staticmethod
    def currents(t, y):
        return np.array([np.cos(t) - y[0], -y[1]])

    def residual(self, t, y, yp):
        return self.MASS @ yp - self.currents(t, y)

    def assert_solves(self, f, **form):
        result = sdcdae.solve(f, (0, 4), [10, 7], dense_output=True, **TIGHT, **form,
                              events=lambda t, y: y[0] + y[1])
        self.assertTrue(result.success, result.message)
        times = np.linspace(0, 4, 9)
        for t, y in ((result.t, result.y), (times, result.sol(times))):
            voltage = (np.cos(t) + 2 * np.sin(t)) / 5 + 2.8 * np.exp(-t / 2)
            assert_allclose([y[0] - y[1], y[0] + y[1]], [voltage, np.cos(t)], atol=1e-8)
        assert_allclose(result.t_events[0], [np.pi / 2], atol=1e-8)

    def test_a_mass_matrix(self):
        self.assert_solves(self.currents, mass=self.MASS)
        self.assert_solves(self.currents, mass=self.MASS.tolist(), method="fi-sdc")
        self.assert_solves(self.currents, mass=scipy.sparse.csr_array(self.MASS),
                           jac=-scipy.sparse.eye(2))

    def test_a_residual(self):
        self.assert_solves(None, residual=self.residual)
        for wrap in (np.array, scipy.sparse.csr_array):
            self.assert_solves(None, residual=self.residual,
                               jac=lambda t, y, yp, alpha: wrap(np.eye(2) + alpha * self.MASS))

    def test_refusals_name_the_cause(self):
        for cause, f, form in (
            ("neither f nor mass", decay, {"residual": self.residual}),
            ("mass is a matrix of the shape", decay, {"mass": np.eye(3)}),
            ("yp0 has 1 values", None, {"residual": self.residual, "yp0": [0]}),
            ("cannot have bounds", decay, {"mass": self.MASS, "bounds": (0, None)}),
        ):
            with self.assertRaisesRegex(ValueError, cause):
                sdcdae.solve(f, (0, 1), [1, 1], **form)
        result = sdcdae.solve(swing, (0, 1), [0, 1], mass=np.diag([1, 0]))
        self.assertIn("index is above 1", result.message)


class Jacobians(unittest.TestCase):
    @staticmethod
    def diffusion(size, is_periodic):
        """The matrix, one of its eigenvectors, and that one's eigenvalue."""
        offsets = [-1, 0, 1] + is_periodic * [1 - size, size - 1]
        matrix = scipy.sparse.diags([1e3, -2e3, 1e3, 1e3, 1e3][:len(offsets)], offsets,
                                    (size, size))
        angle = 2 * np.pi / size if is_periodic else np.pi / (size + 1)
        return matrix.tocsr(), np.sin(angle * np.arange(1, size + 1)), 2e3 * (np.cos(angle) - 1)

    def test_each_form_saves_calls(self):
        for is_periodic in (False, True):
            matrix, mode, rate = self.diffusion(200, is_periodic)
            forms = ({}, {"jac": matrix}, {"jac": matrix.toarray()}, {"jac_sparsity": matrix},
                     {"jac": lambda t, y: matrix.tocsc()}, {"jac_sparsity": matrix.toarray() != 0},
                     {"jac": lambda t, y: matrix.toarray().T, "jac_sparsity": matrix})
            runs = [sdcdae.solve(lambda t, y: matrix @ y, (0, 1), mode, method="sdc-c", **TIGHT,
                                 **form) for form in forms]
            for found in runs:
                assert_allclose(found.y[:, -1], np.exp(rate) * mode, atol=1e-8)
            self.assertLess(2 * max(found.nfev for found in runs[1:]), runs[0].nfev)

    def test_entries_that_vanish_at_the_start_are_in_the_pattern(self):
        def jac(t, y):
            return scipy.sparse.csr_matrix([[0, 0], [2 * y[0], -1]])

        found = sdcdae.solve(lambda t, y: [1, y[0] ** 2 - y[1]], (0, 1), [0, 2], jac=jac, **TIGHT)
        assert_allclose(found.y[:, -1], [1, 1], atol=1e-8)

    def test_an_entry_outside_the_pattern_is_named(self):
        with self.assertRaisesRegex(ValueError, r"entry \(0, 1\).*jac_sparsity"):
            sdcdae.solve(swing, (0, 1), [0, 1], jac=[[0, 1], [-1, 0]], jac_sparsity=np.eye(2))

    def test_a_wrong_one_is_a_warning(self):
        with self.assertWarnsRegex(RuntimeWarning, r"entry \(0, 0\)"):
            found = sdcdae.solve(decay, (0, 1), 1, jac=[[-1e12]], **TIGHT)
        assert_allclose(found.y[0, -1], np.exp(-1), atol=1e-7)


class Failures(unittest.TestCase):
    def test_bad_input_is_named(self):
        good = {"f": swing, "t_span": (0, 1), "y0": [0, 1]}
        for message, change in {
            r"f returned the shape \(3,\), and must return \(2,\)": {"f": lambda t, y: np.ones(3)},
            r"f returned the shape \(2, 1\)": {"f": lambda t, y: np.ones((2, 1))},
            r"f returned the shape \(\)": {"f": lambda t, y: 1.0},
            "f returned None": {"f": lambda t, y: None},
            "f returned .*1.j.*no array of real numbers": {"f": lambda t, y: 1j * np.ones(2)},
            r"f returned \['1', '2'\]": {"f": lambda t, y: ["1", "2"]},
            "f must be a function": {"f": None},
            r"g returned the shape \(2,\)": dict(f=lambda t, y, z: y, g=lambda t, y, z: y, z0=0),
            "no z0": {"g": circle_g},
            "no function g": {"z0": 0},
            r"y0\[1\] is nan": {"y0": [0, np.nan]},
            "y0 is empty": {"y0": []},
            "y0 has the shape": {"y0": np.eye(2)},
            "t_span must be": {"t_span": (0, 1, 2)},
            "within t_span": {"t_eval": [2]},
            "sorted": {"t_eval": [1, 0]},
            "atol has the shape": {"atol": [1, 2, 3]},
            "toleran|rtol": {"rtol": -1},
            r"jac returned a matrix of the shape \(3, 3\)": {"jac": lambda t, y: np.eye(3)},
            "method is 'Radau'": {"method": "Radau"},
            "nodes is 40": {"nodes": 40},
            "max_step is 0": {"max_step": 0},
            "bounds must be the pair": {"bounds": 0},
            "bound": {"bounds": (0.5, None)},
            "terminal must be": {"events": event(lambda t, y: t, terminal=1.5)},
            "the events returned the shape": {"events": lambda t, y: y},
        }.items():
            with self.subTest(message), self.assertRaisesRegex((ValueError, TypeError), message):
                sdcdae.solve(**{**good, **change})

    def test_a_failure_keeps_the_solution_so_far(self):
        for f, cause in ((lambda t, y: y * y, "blows up"),
                         (lambda t, y: y * y if t < 0.9 else [np.nan], "f returned NaN")):
            found = sdcdae.solve(f, (0, 2), 1, t_eval=[0.5, 1.5], dense_output=True, **TIGHT)
            self.assertEqual((found.status, found.success), (-1, False))
            self.assertIn(cause, found.message)
            assert_allclose([*found.y[0], *found.sol(0.75)], [2, 4], atol=1e-6)

    def test_a_failure_at_the_start_has_no_output(self):
        found = sdcdae.solve(circle_f, (0, 1), 0, lambda t, y, z: y, 0)
        self.assertEqual((found.success, found.y.shape), (False, (1, 0)))
        self.assertIn("not index 1", found.message)

    def test_an_exception_passes_through_from_any_call(self):
        def counted(value):
            calls.append(value)
            if len(calls) == fatal_call:
                raise KeyError(fatal_call)
            return value

        def run():
            sdcdae.solve(lambda t, y, z: counted(z), (0, 1), 1, lambda t, y, z: counted(y + z), 0,
                         jac=lambda t, y, z: counted([[0, 1], [1, 1]]), smooth_inputs=True,
                         events=lambda t, y, z: counted(y - 0.5), t_eval=[0.3], dense_output=True)

        calls, fatal_call = [], 0
        run()
        for fatal_call in range(len(calls), 0, -1):
            calls = []
            self.assertRaises(KeyError, run)
            self.assertEqual(len(calls), fatal_call)

    def test_ctrl_c_stops_a_run_whose_f_runs_no_python(self):
        self.addCleanup(signal.signal, signal.SIGINT,
                        signal.signal(signal.SIGINT, signal.default_int_handler))
        with self.assertRaises(KeyboardInterrupt):
            threading.Timer(0.1, os.kill, (os.getpid(), signal.SIGINT)).start()
            sdcdae.solve(np.subtract, (0, 1e9), 0, max_step=1, max_steps=10**9, t_eval=[])


if __name__ == "__main__":
    unittest.main()
