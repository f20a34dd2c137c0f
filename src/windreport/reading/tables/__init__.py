"""Any table of text or any workbook, as cells, numbers and time stamps."""
