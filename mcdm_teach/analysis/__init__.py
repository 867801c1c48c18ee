"""Questions about a ranking: do methods agree, does it reverse, do the weights matter?"""
