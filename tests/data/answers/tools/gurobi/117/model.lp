\ Model m
\ LP format - for model browsing. Use MPS format to capture full model detail.
Maximize
  p(2024-01-01T00_00) + 0.125 p(2024-01-03T00_00)
   + 0.125 p(2024-01-04T00_00) + 1000 Constant
Subject To
 load(2024-01-01T00_00): - 11 p(2024-01-01T00_00) + p(2024-01-02T00_00)
   - 0.5 p(2024-01-03T00_00) + 0.5 p(2024-01-04T00_00) <= -0.5
 load(2024-01-02T00_00): 0.5 p(2024-01-01T00_00) - 2 p(2024-01-02T00_00)
   + p(2024-01-03T00_00) - 40 p(2024-01-04T00_00) <= 4
 load(2024-01-03T00_00): 7 p(2024-01-02T00_00) + 0.125 p(2024-01-03T00_00)
   + 3 p(2024-01-04T00_00) >= -0.625
Bounds
\ Note: variable lower bounds are 0 unless specified otherwise
 -infinity <= p(2024-01-01T00_00) <= 9
 p(2024-01-02T00_00) free
 p(2024-01-03T00_00) <= 53
 -6 <= p(2024-01-04T00_00) <= 9
 Constant = 1
End
