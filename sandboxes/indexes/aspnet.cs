using Microsoft.EntityFrameworkCore;

namespace Loadbearing.Indexes;

public static class Endpoints
{
    public static void Map(WebApplication app)
    {
        #region bad
        // The model has an index on each foreign key, and Status is not one.
        app.MapGet("/orders/largest",
            (string status, ShopDb db, CancellationToken ct) =>
            db.Orders
                .Where(o => o.Status == status)
                .OrderByDescending(o => o.Total)
                .Take(20)
                .Select(o => new OrderRow(o.Id, o.Total, o.PlacedOn))
                .ToListAsync(ct));
        #endregion
    }
}

public class IndexedShopDb(DbContextOptions options) : ShopDb(options)
{
    #region good
    // The endpoint stays as it is. The change is in the DbContext.
    protected override void OnModelCreating(ModelBuilder model)
    {
        var orders = model.Entity<Order>();

        // SQL Server cannot use an nvarchar(max) column as an index's key.
        orders.Property(o => o.Status).HasMaxLength(20);
        orders.HasIndex(o => new { o.Status, o.Total });
    }
    #endregion
}

public record OrderRow(int Id, int Total, DateOnly PlacedOn);
