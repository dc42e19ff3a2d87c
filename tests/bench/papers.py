"""The published figures that validate.py puts beside ours."""

# Kourtellis et al. (2013), Table 2: the overlap in percent of RA-κpath, RA-Brandes and AS-Brandes
# with the top 1, 5 and 10 % by exact betweenness.
KOURTELLIS = {
    "SciMet": [85.2, 48.1, 44.4, 77.9, 66.2, 64.0, 76.5, 70.2, 69.1],
    "Kohonen": [75.7, 45.9, 64.9, 64.4, 67.6, 69.1, 60.2, 76.7, 74.0],
    "Geom": [68.9, 55.7, 59.0, 71.0, 84.0, 83.4, 72.0, 90.4, 89.9],
    "ca-AstroPh": [63.1, 42.2, 39.6, 68.8, 68.1, 68.1, 74.9, 77.8, 78.7],
    "ca-CondMat": [74.5, 48.1, 48.9, 76.6, 73.2, 72.4, 76.9, 81.8, 81.8],
    "cit-HepPh": [71.3, 53.9, 47.8, 66.1, 61.2, 61.4, 66.3, 68.9, 69.7],
    "email-Enron": [75.1, 79.0, 76.8, 63.8, 88.5, 89.1, 65.6, 92.7, 92.7],
    "cond-mat-2005": [66.1, 68.6, 61.4, 68.2, 86.5, 85.7, 70.4, 89.4, 89.5],
    "p2p-Gnutella31": [78.2, 31.0, 26.6, 78.3, 50.7, 50.1, 77.4, 66.2, 65.0],
    "soc-Epinions1-undirected": [80.6, 70.2, 71.0, 75.0, 90.2, 90.0, 72.7, 94.8, 95.0],
    "soc-Slashdot0902": [85.9, 67.4, 67.7, 85.2, 88.8, 88.3, 78.4, 92.1, 92.0],
}

# Pfeffer and Carley (2012), Tables 1 and 2, by k: k-betweenness, then k-closeness, of the centre
# and of the three nodes of a chain.
PFEFFER_EXAMPLE = {
    2: [.273, .045, .045, 0, .444, .300, .188, .111],
    3: [.506, .141, .056, 0, .500, .355, .231, .125],
    4: [.709, .217, .098, 0, .500, .387, .270, .167],
    5: [.788, .279, .131, 0, .500, .387, .300, .205],
    6: [.818, .303, .167, 0, .500, .387, .300, .235],
}

# Their Tables 3 to 6, from k = 2 on: the share of a full run's time, then the correlation and the
# top-10 hits of k-betweenness, then those of k-closeness.
PFEFFER_TABLES = {
    "er": [[.014, .978, 6.9, .940, 9.1], [.061, .992, 9.0, .958, 9.6],
           [.286, .990, 8.9, .975, 9.6], [.770, .995, 9.4, .964, 9.9]],
    "ws": [[.008, .919, 5.2, .908, 6.3], [.018, .974, 6.6, .941, 7.8],
           [.046, .990, 7.9, .954, 9.0], [.126, .991, 8.2, .966, 9.5]],
    "ba": [[.022, .975, 9.3, .974, 9.9], [.193, .990, 9.7, .968, 10.0],
           [.733, .999, 9.9, .996, 10.0], [.999, 1.0, 10.0, 1.0, 10.0]],
    "astro-ph": [[.088, .820, 7, .903, 10], [.342, .876, 8, .981, 10]],
}

# The last column of their Tables 4 to 6: the mean k at which each measure finds the top node.
PFEFFER_TOP: dict[str, list[float]] = {
    "er": [2.9, 2.2], "ws": [3.5, 2.9], "ba": [2.2, 2.0], "astro-ph": [2, 2]}

# De Meo et al. (2012), Table 2, for κ = 5, 10 and 20: the similarity in percent at tolerances 0.01,
# 0.05 and 0.10, the correlation, and the L2 distance between two WERW runs.
DE_MEO = {
    "wiki-Vote": [[43.52, 98.49, 99.91, .67, .0161], [61.13, 98.86, 99.98, .69, .0237],
                  [70.68, 99.96, 99.98, .70, .0348]],
    "ca-HepPh": [[52.63, 96.11, 99.53, .92, .0118], [70.45, 99.02, 99.88, .95, .0123],
                 [75.65, 99.51, 99.87, .96, .0290]],
    "ca-CondMat": [[22.23, 80.51, 96.98, .73, .0139], [35.16, 93.72, 99.40, .79, .0218],
                   [35.63, 95.80, 99.44, .83, .0340]],
    "cit-HepTh": [[47.62, 97.76, 99.78, .78, .0092], [60.61, 99.45, 99.93, .83, .0136],
                  [63.68, 99.62, 99.93, .85, .0204]],
}
