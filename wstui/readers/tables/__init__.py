"""Tables, such as CSV files, of which one column holds the pages or addresses."""
