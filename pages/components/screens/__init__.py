"""The wall and the phones, which are served by plain routes and hold no Streamlit session."""
