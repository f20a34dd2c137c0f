"""What a station's accepted readings say, alone and beside other stations'."""
