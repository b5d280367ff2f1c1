"""The bounds of the retrospective check, which every method shares."""

PEELS = 5
SHORT_LIVED = 0.8  # r
RHO_LIMITS = {False: (-0.15, 0.20), True: (-0.22, 0.30)}  # Hurtado-Ferro and others, 2015
