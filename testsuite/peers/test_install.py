"""Installs stk in each of the three ways, removes the sources, and uses what is left."""
import os
import pty
import select
import shutil
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

from support import ROOT, json_lines, program


def run(*command, cwd=None, env=None):
    done = subprocess.run([str(word) for word in command], cwd=cwd, env=env, capture_output=True, text=True,
                          stdin=subprocess.DEVNULL, timeout=1500)
    assert done.returncode == 0, f"{command}: {done.stdout[-2000:]}{done.stderr[-2000:]}"
    return done


def make(folder, *arguments):
    plain = {name: value for name, value in os.environ.items() if name not in ("MAKEFLAGS", "MFLAGS")}
    return run("make", f"-j{os.cpu_count()}", "CFLAGS=-O0", *arguments, cwd=folder, env=plain)


class Install(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        make(ROOT, "dist", f"BUILD={cls.folder}")
        run("tar", "xf", next(cls.folder.glob("stk-*.tar.gz")), cwd=cls.folder)
        source = next(path for path in cls.folder.glob("stk-*") if path.is_dir())
        cls.prefix = cls.folder / "from tarball"
        make(source, "install", f"PREFIX={cls.prefix}")
        program("dpkg-shlibdeps")
        make(source, "deb")
        cls.deb = shutil.move(next(source.glob("build/stk_*.deb")), cls.folder)
        shutil.rmtree(source)
        cls.environment = os.environ | {"PATH": f"{cls.prefix}/bin:/usr/bin:/bin", "HOME": str(cls.folder)}

    def use(self, prefix):
        results = json_lines(run(prefix / "bin/stk", "run", "open-channel/2.1", cwd="/").stdout)
        self.assertEqual([result["verdict"] for result in results], ["pass"])
        self.assertEqual(run(prefix / "bin/stk-encode", "more-time").stdout, "D009810301020082028182\n")

    def test_tarball(self):
        self.use(self.prefix)

    def test_deb(self):
        root = self.folder / "root"
        (root / "var/lib/dpkg").mkdir(parents=True)
        dpkg = [program("dpkg"), f"--root={root}", f"--log={self.folder}/dpkg.log", "--force-not-root"]
        run(*dpkg, "--force-depends", "--install", self.deb)
        self.use(root / "usr")
        depends = run("dpkg-deb", "--field", self.deb, "Depends").stdout
        for package in "libjansson4", "libpcap0.8", "libpcsclite1", "libreadline8":
            self.assertIn(package, depends)
        run(*dpkg, "--remove", "stk")
        self.assertFalse((root / "usr/bin/stk").exists())

    def test_git_url_and_uninstall(self):
        if not (ROOT / ".git").exists():
            self.skipTest("this is not a git checkout")
        source, stage = self.folder / "clone", self.folder / "stage"
        run(program("git"), "clone", "-q", ROOT.as_uri(), source)
        # With link-time optimisation, which several distributions ask for.
        make(source, "install", f"DESTDIR={stage}", "PREFIX=/opt/stk", "CFLAGS=-O0 -flto=auto")
        shutil.rmtree(source)
        self.use(stage / "opt/stk")
        (stage / "opt/stk/bin/stk-of-another").touch()
        make(ROOT, "uninstall", f"DESTDIR={stage}", "PREFIX=/opt/stk")
        self.assertEqual([path.name for path in stage.rglob("*") if not path.is_dir()], ["stk-of-another"])

    def test_man_pages_render_without_warnings(self):
        pages = sorted((self.prefix / "share/man/man1").glob("*.1"))
        self.assertEqual(len(pages), len(list((self.prefix / "bin").iterdir())))
        for page in pages:
            done = run(program("man"), "--warnings", "-l", page, env=self.environment | {"LC_ALL": "C.UTF-8"})
            self.assertEqual(done.stderr, "", page)
            self.assertIn("SYNOPSIS", done.stdout)

    def complete_at_prompt(self, shell, setup):
        """Types a command with tabs in it, and waits for what only the completed command prints."""
        master, slave = pty.openpty()
        with subprocess.Popen([program("setsid"), "--ctty", *shell], stdin=slave, stdout=slave, stderr=slave,
                              env=self.environment | {"TERM": "dumb"}, cwd=self.folder) as process:
            try:
                self.expect(master, f"{setup}; echo re''ady\n", "ready")
                self.expect(master, "stk ru\t--te\t--me ref:fault=no-resp\tservi\t\t\n", "nothing in 60 s")
            finally:
                process.kill()
                os.close(master)
                os.close(slave)

    def expect(self, master, typed, wanted):
        os.write(master, typed.encode())
        seen, deadline = b"", time.monotonic() + 60
        while (wanted.encode() not in seen
               and select.select([master], [], [], max(0, deadline - time.monotonic()))[0]):
            seen += os.read(master, 4096)
        self.assertIn(wanted.encode(), seen)

    def test_bash_completes(self):
        self.complete_at_prompt(["bash", "--norc"],
                                f". '{self.prefix}/share/bash-completion/completions/stk'")

    def test_zsh_completes(self):
        self.complete_at_prompt([program("zsh"), "-f"], f"fpath+=('{self.prefix}/share/zsh/site-functions');"
                                                        "autoload -U compinit; compinit -u -D")

    def test_fish_completes(self):
        script = (f"source '{self.prefix}/share/fish/vendor_completions.d/stk.fish';"
                  "complete -C 'stk run servicing/'")
        offered = run(program("fish"), "-N", "-c", script, env=self.environment).stdout
        self.assertEqual(offered, "servicing/1\n")
