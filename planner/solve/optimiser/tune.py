P = {}


def T(k, d):
    return P.get(k, d)
