# Sourced by the other scripts. `use_environment [EXTRA]` makes .venv, installs the project in it and puts it on PATH.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

find_python() {
    local name
    for name in ${PYTHON:-} python3 python3.14 python3.13 python3.12 python3.11; do
        if "$name" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
            echo "$name"
            return
        fi
    done
    echo "Chronotope needs Python 3.11 or later. Install it, or name it in PYTHON." >&2
    return 1
}

use_environment() {
    local extra=${1:-} venv=$root/.venv python
    local stamp=$venv/installed-${extra:-base}
    if ! cmp -s "$root/pyproject.toml" "$stamp"; then
        echo "Installing Chronotope in .venv ..." >&2
        if ! "$venv/bin/python" -m pip --version >/dev/null 2>&1; then
            python=$(find_python)
            "$python" -m venv --clear "$venv" >&2
        fi
        "$venv/bin/python" -m pip install --quiet --disable-pip-version-check --editable "$root${extra:+[$extra]}" >&2
        cp "$root/pyproject.toml" "$stamp"
    fi
    export PATH=$venv/bin:$PATH
}
